package beanscope.probe;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** A class file's constants. New ones go after them, so that every index in the class stays right. */
final class ConstantPool {
    private static final int TEXT = 1, LONG = 5, DOUBLE = 6, CLASS = 7, METHOD = 10, NAME_AND_TYPE = 12;

    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final DataOutputStream entries = new DataOutputStream(bytes);
    /** A character for each byte, so that a text is written back as it was read. */
    private final String[] texts;
    private int size;

    /** Leaves `in` after the pool. */
    ConstantPool(ByteBuffer in) throws IOException {
        size = in.getChar();
        texts = new String[size];
        int start = in.position();
        for (int i = 1; i < size; i++) {
            int tag = in.get();
            int length = switch (tag) {
                case TEXT -> in.getChar();
                case CLASS, 8, 16, 19, 20 -> 2;
                case 15 -> 3;
                case 3, 4, 9, METHOD, 11, NAME_AND_TYPE, 17, 18 -> 4;
                case LONG, DOUBLE -> 8;
                default -> throw new IOException("unknown constant tag " + tag);
            };
            if (tag == TEXT) texts[i] = new String(in.array(), in.position(), length, StandardCharsets.ISO_8859_1);
            if (tag == LONG || tag == DOUBLE) i++;
            in.position(in.position() + length);
        }
        entries.write(in.array(), start, in.position() - start);
    }

    String text(int index) {
        return texts[index];
    }

    int addText(String text) throws IOException {
        entries.write(TEXT);
        entries.writeShort(text.length());
        entries.writeBytes(text);
        return size++;
    }

    int addClass(String name) throws IOException {
        return add(CLASS, addText(name));
    }

    int addMethod(String owner, String name, String descriptor) throws IOException {
        return add(METHOD, addClass(owner), add(NAME_AND_TYPE, addText(name), addText(descriptor)));
    }

    private int add(int tag, int... operands) throws IOException {
        entries.write(tag);
        for (int operand : operands) entries.writeShort(operand);
        return size++;
    }

    void writeTo(DataOutputStream out) throws IOException {
        if (size > Character.MAX_VALUE) throw new IOException("there are too many constants");
        out.writeShort(size);
        bytes.writeTo(out);
    }
}
