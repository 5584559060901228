package workshop;

import java.lang.ref.WeakReference;
import org.springframework.beans.factory.BeanCreationException;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;

/** Spring without a test framework. The argument says which program to run. */
public class Programs {
    static class Broken {
        Broken(Workshop.Nail nail) {
            throw new IllegalStateException("broken");
        }
    }

    public static void main(String[] args) throws InterruptedException {
        switch (args[0]) {
            case "broken" -> {
                try {
                    new AnnotationConfigApplicationContext(Workshop.Nail.class, Broken.class);
                } catch (BeanCreationException error) {
                    error.printStackTrace(System.out);
                }
            }
            case "bare" -> {
                var factory = new DefaultListableBeanFactory();
                factory.registerBeanDefinition("saw", new RootBeanDefinition(Workshop.Saw.class));
                factory.getBean("saw");
            }
            case "forgotten" -> {
                var context = new AnnotationConfigApplicationContext(Workshop.class);
                var nail = new WeakReference<>(context.getBean(Workshop.Bench.class).take());
                var factory = new WeakReference<>(context.getBeanFactory());
                System.out.println("prototype collected: " + isCollected(nail));
                context.close();
                context = null;
                System.out.println("factory collected: " + isCollected(factory));
            }
            default -> {
                try (var context = new AnnotationConfigApplicationContext(Workshop.class)) {
                    Thread[] threads = new Thread[4];
                    for (int i = 0; i < threads.length; i++) {
                        threads[i] = new Thread(() -> {
                            Thread.currentThread().interrupt();
                            for (int n = 0; n < 500; n++) context.getBean(Workshop.Bench.class).take();
                        });
                        threads[i].start();
                    }
                    for (Thread thread : threads) thread.join();
                    System.out.println("done " + System.getProperty("own.option"));
                }
            }
        }
    }

    private static boolean isCollected(WeakReference<?> reference) throws InterruptedException {
        for (int i = 0; i < 100 && reference.get() != null; i++) {
            System.gc();
            Thread.sleep(20);
        }
        return reference.get() == null;
    }
}
