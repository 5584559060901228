package cafe;

import org.springframework.stereotype.Component;
import org.springframework.web.context.annotation.SessionScope;

@Component
@SessionScope
public class LoyaltyCard {
    private int stamps;

    public int stamp() {
        return ++stamps;
    }
}
