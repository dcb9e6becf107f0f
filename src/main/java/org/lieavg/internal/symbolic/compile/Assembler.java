package org.lieavg.internal.symbolic.compile;

import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.symbolic.compile.Instructions.Code;
import org.lieavg.internal.symbolic.compile.Instructions.Instruction;
import org.lieavg.internal.symbolic.expression.Curve;
import org.lieavg.internal.symbolic.expression.Fn;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Writes instructions as hidden classes. HotSpot never compiles a method over 8,000 bytes, so the
 * code is cut into blocks well below that, and values cross between blocks in a scratch array.
 */
final class Assembler {
  /** One generated class: a run of blocks. */
  interface Part {
    void run(double t, double[] x, double[] p, double[] out, double[] scratch, Curve[] curves);
  }

  static final int BLOCK_BYTES = 6000;
  private static final int BLOCKS_PER_CLASS = 32;
  private static final String NAME = Type.getInternalName(Assembler.class) + "Code";
  private static final String CURVE = Type.getInternalName(Curve.class);
  private static final String DESCRIPTOR = "(D[D[D[D[D[L" + CURVE + ";)V";

  // The local variables of a block.
  private static final int X = 2;
  private static final int P = 3;
  private static final int OUT = 4;
  private static final int SCRATCH = 5;
  private static final int CURVES = 6;
  private static final int FIRST_FREE = 7;

  private final List<Instruction> code;
  private final int[] block;
  private final int[] spill;
  private final int[] local;
  private final List<List<Integer>> blocks = new ArrayList<>();

  /** The blocks before this one depend on the parameters alone. */
  private final int firstVarying;

  private int spills;

  /** The given instructions, which must include their own arguments, are put first and apart. */
  Assembler(List<Instruction> code, BitSet early) {
    this.code = code;
    block = new int[code.size()];
    spill = new int[code.size()];
    local = new int[code.size()];
    Arrays.fill(spill, -1);
    cut(early.stream());
    firstVarying = blocks.size();
    cut(IntStream.range(0, code.size()).filter(i -> !early.get(i)));
  }

  private void cut(IntStream positions) {
    int bytes = BLOCK_BYTES;
    for (int i : positions.filter(position -> !code.get(position).isLeaf()).toArray()) {
      Instruction instruction = code.get(i);
      // At worst 6 bytes to load an argument, 3 to operate, 4 to keep and 10 to spill the result.
      int cost = 6 * instruction.args().size() + 17;
      if (bytes + cost > BLOCK_BYTES) {
        blocks.add(new ArrayList<>());
        bytes = 0;
      }
      bytes += cost;
      block[i] = blocks.size() - 1;
      blocks.get(block[i]).add(i);
      for (int arg : instruction.args()) {
        if (block[arg] != block[i] && spill[arg] < 0 && !code.get(arg).isLeaf()) {
          spill[arg] = spills++;
        }
      }
    }
  }

  /**
   * Keeps a value in the scratch array, and gives its place. To be called before any code is made.
   */
  int keep(int position) {
    spill[position] = spill[position] < 0 ? spills++ : spill[position];
    return spill[position];
  }

  int scratchSize() {
    return spills;
  }

  /** The code that fills the scratch array from the parameters. */
  Part[] early() {
    return parts(0, firstVarying);
  }

  Part[] varying() {
    return parts(firstVarying, blocks.size());
  }

  private Part[] parts(int from, int to) {
    List<Part> parts = new ArrayList<>();
    for (int first = from; first < to; first += BLOCKS_PER_CLASS) {
      Interrupts.check();
      parts.add(load(write(first, Math.min(first + BLOCKS_PER_CLASS, to))));
    }
    return parts.toArray(Part[]::new);
  }

  private static Part load(byte[] bytes) {
    try {
      Class<?> type = MethodHandles.lookup().defineHiddenClass(bytes, true).lookupClass();
      return (Part) type.getDeclaredConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot load generated code", e);
    }
  }

  private byte[] write(int first, int last) {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    writer.visit(
        Opcodes.V17,
        Opcodes.ACC_FINAL,
        NAME,
        null,
        "java/lang/Object",
        new String[] {Type.getInternalName(Part.class)});
    MethodVisitor init = writer.visitMethod(0, "<init>", "()V", null, null);
    init.visitVarInsn(Opcodes.ALOAD, 0);
    init.visitMethodInsn(Opcodes.INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
    finish(init);
    MethodVisitor run = writer.visitMethod(Opcodes.ACC_PUBLIC, "run", DESCRIPTOR, null, null);
    for (int b = first; b < last; b++) {
      run.visitVarInsn(Opcodes.DLOAD, 1);
      for (int array = X; array <= CURVES; array++) {
        run.visitVarInsn(Opcodes.ALOAD, array + 1);
      }
      run.visitMethodInsn(Opcodes.INVOKESTATIC, NAME, "block" + b, DESCRIPTOR, false);
      writeBlock(writer.visitMethod(Opcodes.ACC_STATIC, "block" + b, DESCRIPTOR, null, null), b);
    }
    finish(run);
    return writer.toByteArray();
  }

  private static void finish(MethodVisitor method) {
    method.visitInsn(Opcodes.RETURN);
    method.visitMaxs(0, 0);
  }

  private void writeBlock(MethodVisitor method, int b) {
    int free = FIRST_FREE;
    for (int i : blocks.get(b)) {
      Instruction instruction = code.get(i);
      if (instruction.code() == Code.OUTPUT) {
        store(method, OUT, instruction.index(), instruction.args().get(0), b);
      } else {
        operate(method, instruction, b);
        local[i] = free;
        free += 2;
        method.visitVarInsn(Opcodes.DSTORE, local[i]);
        if (spill[i] >= 0) {
          store(method, SCRATCH, spill[i], i, b);
        }
      }
    }
    finish(method);
  }

  private void operate(MethodVisitor method, Instruction instruction, int b) {
    if (instruction.code() == Code.CURVE) {
      element(method, CURVES, instruction.index());
      method.visitInsn(Opcodes.AALOAD);
    }
    instruction.args().forEach(arg -> push(method, arg, b));
    switch (instruction.code()) {
      case ADD -> method.visitInsn(Opcodes.DADD);
      case SUBTRACT -> method.visitInsn(Opcodes.DSUB);
      case MULTIPLY -> method.visitInsn(Opcodes.DMUL);
      case DIVIDE -> method.visitInsn(Opcodes.DDIV);
      case NEGATE -> method.visitInsn(Opcodes.DNEG);
      case POWER -> call(method, Math.class, "pow", 2);
      case CURVE -> {
        integer(method, (int) instruction.value());
        method.visitMethodInsn(Opcodes.INVOKEVIRTUAL, CURVE, "derivative", "(DI)D", false);
      }
      default -> {
        Fn fn = Objects.requireNonNull(instruction.fn());
        call(method, fn.owner(), fn.method(), fn.arity());
      }
    }
  }

  private static void call(MethodVisitor method, Class<?> owner, String name, int arity) {
    method.visitMethodInsn(
        Opcodes.INVOKESTATIC,
        Type.getInternalName(owner),
        name,
        "(" + "D".repeat(arity) + ")D",
        false);
  }

  private void store(MethodVisitor method, int array, int index, int value, int b) {
    element(method, array, index);
    push(method, value, b);
    method.visitInsn(Opcodes.DASTORE);
  }

  private void push(MethodVisitor method, int value, int b) {
    Instruction instruction = code.get(value);
    if (instruction.code() == Code.CONSTANT) {
      method.visitLdcInsn(instruction.value());
    } else if (instruction.code() == Code.TIME) {
      method.visitVarInsn(Opcodes.DLOAD, 0);
    } else if (instruction.isLeaf()) {
      element(method, instruction.code() == Code.STATE ? X : P, instruction.index());
      method.visitInsn(Opcodes.DALOAD);
    } else if (block[value] == b) {
      method.visitVarInsn(Opcodes.DLOAD, local[value]);
    } else {
      element(method, SCRATCH, spill[value]);
      method.visitInsn(Opcodes.DALOAD);
    }
  }

  private static void element(MethodVisitor method, int array, int index) {
    method.visitVarInsn(Opcodes.ALOAD, array);
    integer(method, index);
  }

  private static void integer(MethodVisitor method, int value) {
    if (value <= Short.MAX_VALUE) {
      method.visitIntInsn(Opcodes.SIPUSH, value);
    } else {
      method.visitLdcInsn(value);
    }
  }
}
