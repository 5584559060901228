package beanscope.probe;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.ProtectionDomain;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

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
            byte[] woven = weave(bytes, missing);
            for (Site site : missing) Trace.note("The counts may be incomplete: " + name + " has no " + site.signature + "…");
            return woven;
        } catch (Exception | LinkageError error) {
            Trace.note("The counts may be incomplete: the JVM probe could not attach to " + name + ": " + error);
            return null;
        }
    }

    /** Takes the sites that it finds out of `wanted`. */
    private static byte[] weave(byte[] bytes, Set<Site> wanted) throws IOException {
        ByteBuffer in = ByteBuffer.wrap(bytes).position(8);
        String[] texts = readTexts(in);
        ByteArrayOutputStream result = new ByteArrayOutputStream(bytes.length + 1024);
        DataOutputStream out = new DataOutputStream(result);
        out.write(bytes, 0, in.position());
        int count = CodePatch.writeConstants(out, texts.length);

        int copied = in.position();
        skip(in, 6);
        skip(in, 2 * in.getChar());
        for (int fields = in.getChar(); fields > 0; fields--) {
            skip(in, 6);
            for (int attributes = in.getChar(); attributes > 0; attributes--) skip(in, 6 + in.getInt(in.position() + 2));
        }
        for (int methods = in.getChar(); methods > 0; methods--) {
            boolean eligible = (in.getChar() & STATIC_OR_BRIDGE) == 0;
            String signature = texts[in.getChar()] + texts[in.getChar()];
            Site site = eligible ? siteOf(signature, wanted) : null;
            for (int attributes = in.getChar(); attributes > 0; attributes--) {
                boolean isCode = texts[in.getChar()].equals("Code");
                int length = in.getInt();
                if (site != null && isCode) {
                    byte[] code = new CodePatch(in.slice(), texts).apply(site, signature);
                    out.write(bytes, copied, in.position() - 4 - copied);
                    out.writeInt(code.length);
                    out.write(code);
                    copied = in.position() + length;
                    wanted.remove(site);
                }
                skip(in, length);
            }
        }
        out.write(bytes, copied, bytes.length - copied);
        return ByteBuffer.wrap(result.toByteArray()).putChar(8, (char) count).array();
    }

    private static Site siteOf(String signature, Set<Site> sites) {
        if (!signature.endsWith(")V") && !signature.endsWith(";")) return null;
        for (Site site : sites) if (signature.startsWith(site.signature)) return site;
        return null;
    }

    /** The constant pool, with null for all but its texts. */
    private static String[] readTexts(ByteBuffer in) throws IOException {
        String[] texts = new String[in.getChar()];
        for (int i = 1; i < texts.length; i++) {
            int tag = in.get();
            int length = switch (tag) {
                case 1 -> in.getChar();
                case 7, 8, 16, 19, 20 -> 2;
                case 15 -> 3;
                case 3, 4, 9, 10, 11, 12, 17, 18 -> 4;
                case 5, 6 -> 8;
                default -> throw new IOException("unknown constant tag " + tag);
            };
            if (tag == 1) texts[i] = new String(in.array(), in.position(), length, StandardCharsets.ISO_8859_1);
            if (tag == 5 || tag == 6) i++;
            skip(in, length);
        }
        return texts;
    }

    private static void skip(ByteBuffer in, int length) {
        in.position(in.position() + length);
    }
}
