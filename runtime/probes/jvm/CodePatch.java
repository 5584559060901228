package beanscope.probe;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Rewrites one Code attribute so that the method calls Hooks on entry, before each return and when it throws. Nothing is wrapped
 * or renamed, so stack traces stay as they were. Each insertion is a multiple of four bytes, which keeps switches aligned.
 */
final class CodePatch {
    /** By opcode. Those whose length varies have 0. */
    private static final String LENGTHS =
            "11111111111111112323322222111111111111111111111111111122222111111111111111111111111111111111111111111"
            + "11111111111111111111111111111113111111111111111111113333333333333333200111111333333355323113311043355";
    private static final int NULL = 1, BIPUSH = 16, ALOAD_0 = 42, DUP = 89, IINC = 132, TABLE = 170, LOOKUP = 171;
    private static final int ARETURN = 176, RETURN = 177, INVOKESTATIC = 184, ATHROW = 191, WIDE = 196;
    private static final int ENTRY_LENGTH = 8, EXIT_LENGTH = 4;
    private static final String HOOKS = "beanscope/probe/Hooks", OBJECT = "Ljava/lang/Object;";

    private final ByteBuffer in;
    private final ConstantPool pool;
    private final int owner;
    private final List<String> parameters = new ArrayList<>();
    private final ByteArrayOutputStream result = new ByteArrayOutputStream();
    private final DataOutputStream out = new DataOutputStream(result);
    /** The new offset for each old one. That of a return is the offset of the call before it, so that jumps reach the call. */
    private int[] moved;
    private int handler;

    /** `owner` is the constant of the method's class. */
    CodePatch(ByteBuffer attribute, ConstantPool pool, int owner, String signature) {
        this.in = attribute;
        this.pool = pool;
        this.owner = owner;
        for (int start = signature.indexOf('(') + 1, end = start; signature.charAt(start) != ')'; start = end) {
            while (signature.charAt(end) == '[') end++;
            end = 1 + (signature.charAt(end) == 'L' ? signature.indexOf(';', end) : end);
            parameters.add(signature.substring(start, end));
        }
    }

    private static void writeTagged(DataOutputStream out, int tag, int... operands) throws IOException {
        out.write(tag);
        for (int operand : operands) out.writeShort(operand);
    }

    byte[] apply(Site site) throws IOException {
        out.writeShort(Math.max(in.getChar() + 1, 4));
        out.writeShort(in.getChar());
        byte[] code = new byte[in.getInt()];
        in.get(code);
        measure(ByteBuffer.wrap(code));

        out.writeInt(handler + 4);
        out.write(new byte[] {BIPUSH, (byte) site.ordinal(), ALOAD_0});
        // The first two arguments, as far as they are objects.
        boolean isObject = true;
        for (int i = 0; i < 2; i++) {
            isObject &= i < parameters.size() && parameters.get(i).length() > 1;
            out.write(isObject ? ALOAD_0 + 1 + i : NULL);
        }
        writeTagged(out, INVOKESTATIC, pool.addMethod(HOOKS, "enter", "(I" + OBJECT.repeat(3) + ")V"));
        writeInstructions(ByteBuffer.wrap(code));
        writeTagged(out, INVOKESTATIC, pool.addMethod(HOOKS, "fail", "()V"));
        out.write(ATHROW);

        int handlers = in.getChar();
        out.writeShort(handlers + 1);
        for (int i = 0; i < 4 * handlers; i++) out.writeShort(i % 4 == 3 ? in.getChar() : moved[in.getChar()]);
        for (int value : new int[] {ENTRY_LENGTH, handler, handler, 0}) out.writeShort(value);
        writeAttributes();
        return result.toByteArray();
    }

    private void measure(ByteBuffer code) throws IOException {
        moved = new int[code.limit() + 1];
        int added = ENTRY_LENGTH;
        for (int at = 0; at < code.limit(); at += lengthAt(code, at)) {
            moved[at] = at + added;
            int opcode = code.get(at) & 0xff;
            if (opcode == ARETURN || opcode == RETURN) added += EXIT_LENGTH;
        }
        handler = moved[code.limit()] = code.limit() + added;
        if (handler > Short.MAX_VALUE) throw new IOException("a method is too long");
    }

    private static int lengthAt(ByteBuffer code, int at) {
        int opcode = code.get(at) & 0xff;
        int table = (at + 4) & ~3;
        return switch (opcode) {
            case TABLE -> table - at + 12 + 4 * (code.getInt(table + 8) - code.getInt(table + 4) + 1);
            case LOOKUP -> table - at + 8 + 8 * code.getInt(table + 4);
            case WIDE -> (code.get(at + 1) & 0xff) == IINC ? 6 : 4;
            default -> LENGTHS.charAt(opcode) - '0';
        };
    }

    private void writeInstructions(ByteBuffer code) throws IOException {
        int exit = pool.addMethod(HOOKS, "exit", "(" + OBJECT + ")V");
        for (int at = 0, end; at < code.limit(); at = end) {
            end = at + lengthAt(code, at);
            int opcode = code.get(at) & 0xff;
            if (opcode == ARETURN || opcode == RETURN) {
                out.write(opcode == ARETURN ? DUP : NULL);
                writeTagged(out, INVOKESTATIC, exit);
            } else if (opcode >= 153 && opcode <= 168 || opcode == 198 || opcode == 199) {
                code.putShort(at + 1, (short) (moved[at + code.getShort(at + 1)] - moved[at]));
            } else if (opcode == 200 || opcode == 201) {
                moveWideJump(code, at, at + 1);
            } else if (opcode == TABLE || opcode == LOOKUP) {
                int table = (at + 4) & ~3;
                moveWideJump(code, at, table);
                for (int jump = table + 12; jump < end; jump += opcode == TABLE ? 4 : 8) moveWideJump(code, at, jump);
            }
            out.write(code.array(), at, end - at);
        }
    }

    private void moveWideJump(ByteBuffer code, int from, int operand) {
        code.putInt(operand, moved[from + code.getInt(operand)] - moved[from]);
    }

    /** Keeps lines, variable names and frames. The rest is type annotations on code, which nothing reads at run time. */
    private void writeAttributes() throws IOException {
        ByteArrayOutputStream kept = new ByteArrayOutputStream();
        ByteBuffer frames = ByteBuffer.allocate(2);
        int count = 1;
        for (int attributes = in.getChar(); attributes > 0; attributes--) {
            int start = in.position();
            String name = pool.text(in.getChar());
            byte[] bytes = new byte[6 + in.getInt()];
            in.position(start).get(bytes);
            ByteBuffer table = ByteBuffer.wrap(bytes);
            if (name.equals("StackMapTable")) frames = table.position(6);
            boolean hasRanges = name.startsWith("LocalVariable");
            if (!hasRanges && !name.equals("LineNumberTable")) continue;
            for (int at = 8; at < bytes.length; at += hasRanges ? 10 : 4) {
                int from = table.getChar(at);
                if (hasRanges) table.putChar(at + 2, (char) (moved[from + table.getChar(at + 2)] - moved[from]));
                table.putChar(at, (char) moved[from]);
            }
            kept.write(bytes);
            count++;
        }
        out.writeShort(count);
        kept.writeTo(out);
        byte[] map = movedFrames(frames);
        out.writeShort(pool.addText("StackMapTable"));
        out.writeInt(map.length);
        out.write(map);
    }

    /** Writes each frame in its extended form, in which any distance fits, and adds one for the handler. */
    private byte[] movedFrames(ByteBuffer frames) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream map = new DataOutputStream(bytes);
        int count = frames.getChar();
        map.writeShort(count + 1);
        int offset = -1, last = -1;
        for (; count > 0; count--) {
            int kind = frames.get() & 0xff;
            offset += 1 + (kind < 128 ? kind % 64 : frames.getChar());
            if (kind < 128) kind = kind < 64 ? 251 : 247;
            writeTagged(map, kind, moved[offset] - last - 1);
            last = moved[offset];
            if (kind != 255) copyTypes(frames, map, kind == 247 ? 1 : kind - 251);
            for (int lists = kind == 255 ? 2 : 0; lists > 0; lists--) {
                int types = frames.getChar();
                map.writeShort(types);
                copyTypes(frames, map, types);
            }
        }
        writeHandlerFrame(map, handler - last - 1);
        return bytes.toByteArray();
    }

    /** The JVM would do without the parameters, but Byte Buddy, and so Mockito, refuses a method with a frame that lacks them. */
    private void writeHandlerFrame(DataOutputStream map, int distance) throws IOException {
        writeTagged(map, 255, distance, 1 + parameters.size());
        writeTagged(map, 7, owner);
        for (String type : parameters) {
            if (type.length() == 1) map.write(2 + "FDJ".indexOf(type));
            else writeTagged(map, 7, pool.addClass(type.startsWith("L") ? type.substring(1, type.length() - 1) : type));
        }
        map.writeShort(1);
        writeTagged(map, 7, pool.addClass("java/lang/Throwable"));
    }

    private void copyTypes(ByteBuffer frames, DataOutputStream map, int count) throws IOException {
        for (; count > 0; count--) {
            int tag = frames.get();
            map.write(tag);
            // An object names its class, and one that is not yet initialised the offset of its `new`.
            if (tag >= 7) map.writeShort(tag == 7 ? frames.getChar() : moved[frames.getChar()]);
        }
    }
}
