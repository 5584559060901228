package cafe;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.stereotype.Service;

/** Asks a provider, and so gets a new cup for each drink. */
@Service
public class Barista {
    private final ObjectProvider<Cup> cups;

    public Barista(ObjectProvider<Cup> cups) {
        this.cups = cups;
    }

    public Cup make(String drink) {
        Cup cup = cups.getObject();
        cup.fill(drink);
        return cup;
    }
}
