package cafe;

import org.springframework.stereotype.Service;

/** A singleton is injected once, so this keeps its first ticket for ever. Barista shows the fix. */
@Service
public class Till {
    private final Ticket ticket;
    private final Menu menu;

    public Till(Ticket ticket, Menu menu) {
        this.ticket = ticket;
        this.menu = menu;
    }

    public String ringUp() {
        return "ticket " + ticket.number() + ", " + menu.price() + " euros";
    }
}
