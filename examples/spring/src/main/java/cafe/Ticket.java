package cafe;

import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.context.annotation.Scope;
import org.springframework.stereotype.Component;

/** Meant to be new for each order. */
@Component
@Scope("prototype")
public class Ticket {
    private static final AtomicInteger PRINTED = new AtomicInteger();
    private final int number = PRINTED.incrementAndGet();

    public int number() {
        return number;
    }
}
