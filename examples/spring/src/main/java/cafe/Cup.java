package cafe;

import org.springframework.context.annotation.Scope;
import org.springframework.stereotype.Component;

@Component
@Scope("prototype")
public class Cup {
    private String drink = "nothing";

    public void fill(String drink) {
        this.drink = drink;
    }

    public String drink() {
        return drink;
    }
}
