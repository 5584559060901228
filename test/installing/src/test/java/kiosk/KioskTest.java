package kiosk;

import java.util.concurrent.locks.LockSupport;
import org.junit.Test;

public class KioskTest {
    /** With -Dhang, neither the test nor the JVM's shutdown ever ends. */
    @Test
    public void opens() {
        Kiosk.main(new String[0]);
        if (!Boolean.getBoolean("hang")) return;
        Runtime.getRuntime().addShutdownHook(new Thread(KioskTest::hang));
        System.out.println("fork " + ProcessHandle.current().pid() + " hangs");
        hang();
    }

    private static void hang() {
        while (true) LockSupport.park();
    }
}
