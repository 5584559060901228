package workshop;

import org.mockito.Mockito;
import org.springframework.beans.factory.support.AbstractAutowireCapableBeanFactory;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.support.GenericApplicationContext;

/** Mockito rewrites the classes that the probe has patched. */
public class MockedSpring {
    public static void main(String[] args) {
        Mockito.mock(GenericApplicationContext.class).refresh();
        Mockito.mock(AbstractAutowireCapableBeanFactory.class).getBean("saw");
        new AnnotationConfigApplicationContext(Workshop.Saw.class).close();
    }
}
