package dev.beltrami.notebook.internal.jshell;

import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Makes compiled cells behave as cells should. They can be stopped in any loop, they cannot end the
 * process, and they reach variables and methods by name, so that what an older cell made sees what
 * a newer one redefined.
 */
final class Rewriter extends ClassVisitor {
  private static final Pattern WRAPPER = Pattern.compile("REPL/\\$JShell\\$[\\dA-Z_]+");
  private static final String HOOKS = Type.getInternalName(Hooks.class);
  private static final Handle LINK =
      new Handle(
          Opcodes.H_INVOKESTATIC,
          HOOKS,
          "link",
          "(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;Ljava/lang/invoke/MethodType;)Ljava/lang/invoke/CallSite;",
          false);

  private final String self;
  private final Variables variables;

  Rewriter(ClassVisitor target, String self, Variables variables) {
    super(Opcodes.ASM9, target);
    this.self = self;
    this.variables = variables;
  }

  /** Whether this is one of the classes that JShell wraps around a snippet. */
  static boolean isWrapper(String internalName) {
    return WRAPPER.matcher(internalName).matches();
  }

  /** Whether a member of a wrapper is the user's, and not JShell's or the compiler's. */
  static boolean isUsers(String member) {
    return !member.matches("\\$\\d+|\\$assertionsDisabled|do_it\\$.*");
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    return new Body(super.visitMethod(access, name, descriptor, signature, exceptions));
  }

  private final class Body extends MethodVisitor {
    private final Set<Label> passed = new HashSet<>();

    Body(MethodVisitor target) {
      super(Opcodes.ASM9, target);
    }

    private void checkpoint() {
      super.visitMethodInsn(Opcodes.INVOKESTATIC, HOOKS, "checkpoint", "()V", false);
    }

    @Override
    public void visitCode() {
      super.visitCode();
      checkpoint();
    }

    @Override
    public void visitLabel(Label label) {
      passed.add(label);
      super.visitLabel(label);
    }

    @Override
    public void visitJumpInsn(int opcode, Label target) {
      if (passed.contains(target)) {
        checkpoint();
      }
      super.visitJumpInsn(opcode, target);
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
      if (isWrapper(owner) && isUsers(name)) {
        if (opcode == Opcodes.PUTSTATIC) {
          // A call that outlived its cell must not assign its result later.
          checkpoint();
        }
        super.visitFieldInsn(opcode, variables.holder(name, descriptor), name, descriptor);
      } else if (isWrapper(owner) && opcode == Opcodes.PUTSTATIC && name.matches("\\$\\d+")) {
        // JShell would keep the value of every expression for good.
        super.visitInsn(Type.getType(descriptor).getSize() == 2 ? Opcodes.POP2 : Opcodes.POP);
      } else {
        super.visitFieldInsn(opcode, owner, name, descriptor);
      }
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String descriptor, boolean isInterface) {
      if (owner.equals("java/lang/System") && name.equals("exit")) {
        super.visitMethodInsn(Opcodes.INVOKESTATIC, HOOKS, "exit", "(I)V", false);
      } else if (owner.equals("java/lang/Runtime")
          && (name.equals("exit") || name.equals("halt"))) {
        super.visitMethodInsn(
            Opcodes.INVOKESTATIC, HOOKS, "exit", "(Ljava/lang/Runtime;I)V", false);
      } else if (opcode == Opcodes.INVOKESTATIC
          && isWrapper(owner)
          && !owner.equals(self)
          && isUsers(name)) {
        super.visitInvokeDynamicInsn(name, descriptor, LINK);
      } else {
        super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
      }
    }
  }
}
