package workshop;

import static org.junit.jupiter.api.Assertions.assertNotNull;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.ContextHierarchy;
import org.springframework.test.context.junit.jupiter.SpringExtension;

@ExtendWith(SpringExtension.class)
@ContextHierarchy({@ContextConfiguration(classes = AnnexTest.Yard.class), @ContextConfiguration(classes = AnnexTest.Annex.class)})
class AnnexTest {
    static class Yard {}

    record Annex(Yard yard) {}

    @Autowired Annex annex;

    @Test
    void seesTheYard() {
        assertNotNull(annex.yard());
    }
}
