package workshop;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import java.lang.reflect.Proxy;
import java.time.Clock;
import java.time.ZoneOffset;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.ImportResource;
import org.springframework.context.annotation.Primary;
import org.springframework.context.annotation.Scope;
import org.springframework.context.event.EventListenerFactory;

/** A bean of each kind that the probe must tell apart. */
@Configuration
@ImportResource("classpath:workshop/shelves.xml")
public class Workshop {
    public interface Orders {}

    public static class Saw {
        @Override
        public int hashCode() {
            throw new IllegalStateException("the probe called a bean");
        }
    }

    public static class Nail {}

    public record Shelf(Nail nail) {}

    public static class Glue implements InitializingBean, AutoCloseable {
        @Override
        public void afterPropertiesSet() {}

        @Override
        public void close() {}
    }

    public static class Bench {
        @Autowired Nail nail;
        @Autowired Orders orders;
        @Autowired ObjectProvider<Nail> nails;

        public Nail take() {
            return nails.getObject();
        }

        @PostConstruct
        void open() {}

        @PreDestroy
        void sweep() {}
    }

    /** As Spring Data and MyBatis make theirs. */
    public static class OrdersFactory implements FactoryBean<Orders> {
        @Override
        public Orders getObject() {
            return (Orders) Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {Orders.class}, (self, method, args) -> null);
        }

        @Override
        public Class<?> getObjectType() {
            return Orders.class;
        }
    }

    @Bean
    static BeanPostProcessor advice() {
        return new BeanPostProcessor() {
            @Override
            public Object postProcessAfterInitialization(Object bean, String name) {
                return name.equals("glue") ? new ProxyFactory(bean).getProxy() : bean;
            }
        };
    }

    @Bean
    Bench bench(Saw saw, AutoCloseable glue, EventListenerFactory fromSpring) {
        return new Bench();
    }

    @Bean
    @Primary
    Saw saw() {
        return new Saw();
    }

    @Bean
    Saw spareSaw() {
        return new Saw();
    }

    @Bean
    @Scope("prototype")
    Nail nail() {
        return new Nail();
    }

    @Bean
    Glue glue() {
        return new Glue();
    }

    @Bean
    OrdersFactory orders() {
        return new OrdersFactory();
    }

    @Bean
    Clock clock() {
        return Clock.system(ZoneOffset.ofHours(1));
    }

    @Bean
    Runnable absent() {
        return null;
    }
}
