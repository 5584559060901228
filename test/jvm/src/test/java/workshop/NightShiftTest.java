package workshop;

import static org.junit.jupiter.api.Assertions.assertSame;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.ActiveProfiles;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

@SpringJUnitConfig(Workshop.class)
@ActiveProfiles("night")
@TestPropertySource(properties = {"door.code=s3cret", "alarm.code: s3cret"})
class NightShiftTest {
    @MockitoBean Workshop.Orders orders;
    @Autowired Workshop.Bench bench;

    @Test
    void usesTheMock() {
        assertSame(orders, bench.orders);
    }
}
