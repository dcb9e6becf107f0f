package org.lieavg.internal.kernel.shell;

import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Rewrites JShell's classes to use the {@link Linker} and to notice an interrupt. */
final class Rewriter {
  /** A class without its line numbers, which shift whenever the notebook gains a name. */
  static final class Shape {
    final ByteBuffer code;
    final List<Integer> lines;

    private Shape(byte[] code, List<Integer> lines) {
      this.code = ByteBuffer.wrap(code);
      this.lines = lines;
    }
  }

  private static final Pattern WRAPPER = Pattern.compile("REPL/\\$JShell\\$[0-9A-Z_]+");

  /**
   * The methods that JShell and the compiler add to a wrapper: initialisers, lambdas, accessors.
   */
  private static final Pattern GENERATED =
      Pattern.compile("<.*|do_it\\$.*|(lambda|access)\\$.*|\\$deserializeLambda\\$");

  private static final Pattern EXIT = Pattern.compile("java/lang/(System|Runtime)\\.(exit|halt)");
  private static final String CELL_THREAD = Type.getInternalName(CellThread.class);
  private static final int VERSION_OFFSET = 6;
  private static final Handle SITE =
      new Handle(
          Opcodes.H_INVOKESTATIC,
          Type.getInternalName(Linker.class),
          "site",
          MethodType.methodType(
                  CallSite.class, MethodHandles.Lookup.class, String.class, MethodType.class)
              .toMethodDescriptorString(),
          false);

  private final Linker linker;

  Rewriter(Linker linker) {
    this.linker = linker;
  }

  /** Tells the linker of the variables and methods in a class. */
  void declare(byte[] bytes) {
    ClassReader reader = reader(bytes);
    String owner = reader.getClassName();
    var members =
        new ClassVisitor(Opcodes.ASM9) {
          @Override
          public @Nullable FieldVisitor visitField(
              int access, String name, String type, @Nullable String generic, Object constant) {
            // A synthetic field, such as the flag for assertions, belongs to its own class.
            if ((access & Opcodes.ACC_SYNTHETIC) == 0) {
              linker.declareVariable(owner, name, type, generic);
            }
            return null;
          }

          @Override
          public @Nullable MethodVisitor visitMethod(
              int access, String name, String type, String generic, String[] exceptions) {
            if ((access & Opcodes.ACC_STATIC) != 0 && isNotebookMethod(owner, name)) {
              linker.declareMethod(owner, name, type);
            }
            return null;
          }
        };
    if (WRAPPER.matcher(owner).matches()) {
      reader.accept(members, ClassReader.SKIP_CODE);
    }
  }

  /** Whether a class has static fields, other than constants and those that the compiler adds. */
  static boolean hasStaticState(byte[] bytes) {
    List<String> fields = new ArrayList<>();
    var finder =
        new ClassVisitor(Opcodes.ASM9) {
          @Override
          public @Nullable FieldVisitor visitField(
              int access, String name, String type, String generic, @Nullable Object constant) {
            int kind = access & (Opcodes.ACC_STATIC | Opcodes.ACC_SYNTHETIC | Opcodes.ACC_ENUM);
            if (kind == Opcodes.ACC_STATIC && constant == null) {
              fields.add(name);
            }
            return null;
          }
        };
    reader(bytes).accept(finder, ClassReader.SKIP_CODE);
    return !fields.isEmpty();
  }

  byte[] rewrite(byte[] bytes) {
    return rewrite(bytes, line -> line);
  }

  Shape shape(byte[] bytes) {
    List<Integer> lines = new ArrayList<>();
    IntUnaryOperator blank =
        line -> {
          lines.add(line);
          return 1;
        };
    return new Shape(rewrite(bytes, blank), lines);
  }

  private byte[] rewrite(byte[] bytes, IntUnaryOperator lines) {
    var writer = new ClassWriter(0);
    var methods =
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String type, String generic, String[] exceptions) {
            return new Code(super.visitMethod(access, name, type, generic, exceptions), lines);
          }
        };
    reader(bytes).accept(methods, 0);
    return ByteBuffer.wrap(writer.toByteArray())
        .put(VERSION_OFFSET, bytes, VERSION_OFFSET, 2)
        .array();
  }

  /** ASM refuses a class file newer than itself, so it is shown an older version number. */
  private static ClassReader reader(byte[] bytes) {
    return new ClassReader(
        ByteBuffer.wrap(bytes.clone()).putShort(VERSION_OFFSET, (short) Opcodes.V17).array());
  }

  private static boolean isNotebookMethod(String owner, String name) {
    return WRAPPER.matcher(owner).matches() && !GENERATED.matcher(name).matches();
  }

  /** What a snippet calls in place of a method that would end the process; else null. */
  private static @Nullable Handle insteadOfExit(String owner, String name) {
    String type = owner.endsWith("System") ? "(I)V" : "(Ljava/lang/Runtime;I)V";
    return EXIT.matcher(owner + "." + name).matches()
        ? new Handle(Opcodes.H_INVOKESTATIC, CELL_THREAD, "exit", type, false)
        : null;
  }

  private final class Code extends MethodVisitor {
    private final Set<Label> passed = new HashSet<>();
    private final IntUnaryOperator lines;

    Code(MethodVisitor next, IntUnaryOperator lines) {
      super(Opcodes.ASM9, next);
      this.lines = lines;
    }

    @Override
    public void visitCode() {
      super.visitCode();
      check();
    }

    @Override
    public void visitLabel(Label label) {
      passed.add(label);
      super.visitLabel(label);
    }

    @Override
    public void visitJumpInsn(int opcode, Label label) {
      if (passed.contains(label)) {
        check();
      }
      super.visitJumpInsn(opcode, label);
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String type) {
      if (opcode == Opcodes.PUTSTATIC) {
        // A thread left behind by an interrupt must not assign its result later.
        check();
      }
      super.visitFieldInsn(opcode, linker.home(owner, name), name, type);
    }

    @Override
    public void visitMethodInsn(int opcode, String owner, String name, String type, boolean face) {
      Handle exit = insteadOfExit(owner, name);
      if (opcode == Opcodes.INVOKESTATIC && isNotebookMethod(owner, name)) {
        super.visitInvokeDynamicInsn(name, type, SITE);
      } else if (exit != null) {
        super.visitMethodInsn(Opcodes.INVOKESTATIC, CELL_THREAD, "exit", exit.getDesc(), false);
      } else {
        super.visitMethodInsn(opcode, owner, name, type, face);
      }
    }

    @Override
    public void visitInvokeDynamicInsn(
        String name, String type, Handle bootstrap, Object... arguments) {
      Object[] safe = arguments.clone();
      for (int i = 0; i < safe.length; i++) {
        if (safe[i] instanceof Handle method) {
          safe[i] =
              Objects.requireNonNullElse(
                  insteadOfExit(method.getOwner(), method.getName()), method);
        }
      }
      super.visitInvokeDynamicInsn(name, type, bootstrap, safe);
    }

    @Override
    public void visitLineNumber(int line, Label start) {
      super.visitLineNumber(lines.applyAsInt(line), start);
    }

    private void check() {
      super.visitMethodInsn(Opcodes.INVOKESTATIC, CELL_THREAD, "check", "()V", false);
    }
  }
}
