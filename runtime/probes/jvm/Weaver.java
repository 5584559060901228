package beanscope.probe;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.nio.ByteBuffer;
import java.security.ProtectionDomain;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/**
 * Patches the classes that Site names as they load, and no class of the user's. It reads class files itself (JVM specification,
 * chapter 4), so there is no bytecode library to clash with the user's or to fall behind a new Java.
 */
final class Weaver implements ClassFileTransformer {
    private static final int STATIC_OR_BRIDGE = 0x0008 | 0x0040;
    private final Map<String, Set<Site>> sitesByOwner = new HashMap<>();

    private Weaver() {
        for (Site site : Site.values()) {
            sitesByOwner.putIfAbsent(site.owner, EnumSet.noneOf(Site.class));
            sitesByOwner.get(site.owner).add(site);
        }
    }

    static void install(Instrumentation instrumentation) {
        instrumentation.addTransformer(new Weaver(), true);
    }

    @Override
    public byte[] transform(ClassLoader loader, String name, Class<?> redefined, ProtectionDomain domain, byte[] bytes) {
        Set<Site> sites = sitesByOwner.get(name);
        if (sites == null) return null;
        try {
            // A loader that hides the boot class path would fail at the first call.
            Class.forName(Hooks.class.getName(), false, loader);
            Set<Site> missing = EnumSet.copyOf(sites);
            byte[] woven = weave(bytes, signature -> take(signature, missing));
            for (Site site : missing) Trace.note("The counts may be incomplete: " + name + " has no " + site.signature + "…");
            return woven;
        } catch (Exception | LinkageError error) {
            Trace.note("The counts may be incomplete: the JVM probe could not attach to " + name + ": " + error);
            return null;
        }
    }

    /** `siteOf` is given the name and descriptor of each method that can be patched, and answers null to leave it. */
    static byte[] weave(byte[] bytes, Function<String, Site> siteOf) throws IOException {
        ByteBuffer in = ByteBuffer.wrap(bytes).position(8);
        ConstantPool pool = new ConstantPool(in);
        int owner = in.getChar(in.position() + 2);
        ByteArrayOutputStream members = new ByteArrayOutputStream(bytes.length);
        DataOutputStream out = new DataOutputStream(members);

        int copied = in.position();
        skip(in, 6);
        skip(in, 2 * in.getChar());
        for (int fields = in.getChar(); fields > 0; fields--) {
            skip(in, 6);
            for (int attributes = in.getChar(); attributes > 0; attributes--) skip(in, 6 + in.getInt(in.position() + 2));
        }
        for (int methods = in.getChar(); methods > 0; methods--) {
            boolean eligible = (in.getChar() & STATIC_OR_BRIDGE) == 0;
            String signature = pool.text(in.getChar()) + pool.text(in.getChar());
            eligible &= !signature.startsWith("<") && (signature.endsWith(")V") || signature.endsWith(";"));
            Site site = eligible ? siteOf.apply(signature) : null;
            for (int attributes = in.getChar(); attributes > 0; attributes--) {
                boolean isCode = pool.text(in.getChar()).equals("Code");
                int length = in.getInt();
                if (site != null && isCode) {
                    byte[] code = new CodePatch(in.slice(), pool, owner, signature).apply(site);
                    out.write(bytes, copied, in.position() - 4 - copied);
                    out.writeInt(code.length);
                    out.write(code);
                    copied = in.position() + length;
                }
                skip(in, length);
            }
        }
        out.write(bytes, copied, bytes.length - copied);

        ByteArrayOutputStream result = new ByteArrayOutputStream();
        result.write(bytes, 0, 8);
        pool.writeTo(new DataOutputStream(result));
        members.writeTo(result);
        return result.toByteArray();
    }

    private static Site take(String signature, Set<Site> sites) {
        for (Site site : sites) if (signature.startsWith(site.signature) && sites.remove(site)) return site;
        return null;
    }

    private static void skip(ByteBuffer in, int length) {
        in.position(in.position() + length);
    }
}
