package kiosk;

import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Scope;
import org.springframework.stereotype.Component;

@Component
public class Kiosk {
    private final Ticket ticket;

    Kiosk(Ticket ticket) {
        this.ticket = ticket;
    }

    public static void main(String[] args) {
        new AnnotationConfigApplicationContext(Kiosk.class, Ticket.class).close();
    }
}

@Component
@Scope("prototype")
class Ticket {}
