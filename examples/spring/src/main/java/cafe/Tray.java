package cafe;

import jakarta.annotation.PreDestroy;
import java.util.ArrayList;
import java.util.List;
import org.springframework.stereotype.Component;
import org.springframework.web.context.annotation.RequestScope;

@Component
@RequestScope
public class Tray {
    private final List<Cup> cups = new ArrayList<>();

    public void put(Cup cup) {
        cups.add(cup);
    }

    public List<String> drinks() {
        return cups.stream().map(Cup::drink).toList();
    }

    @PreDestroy
    public void wipe() {
        cups.clear();
    }
}
