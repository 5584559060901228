package cafe;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The tray and the card are scoped proxies: one field each, but another instance for each request or guest. */
@RestController
public class OrderController {
    private final Barista barista;
    private final Till till;
    private final Tray tray;
    private final LoyaltyCard card;

    public OrderController(Barista barista, Till till, Tray tray, LoyaltyCard card) {
        this.barista = barista;
        this.till = till;
        this.tray = tray;
        this.card = card;
    }

    @GetMapping("/order")
    public String order(@RequestParam String drink) {
        int stamps = card.stamp();
        tray.put(barista.make(drink));
        return tray.drinks() + ", stamp " + stamps + ", " + till.ringUp();
    }
}
