package org.lieavg.internal.kernel.shell;

import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Gives the notebook's variables and methods a life apart from the classes that declare them.
 *
 * <p>JShell wraps each declaration in a class. Declaring a name again makes a new class, and new
 * classes for all that mention it, whose fields start at null or 0. Here a variable of a given type
 * stays in the first class that declared it, and a call goes to the method's newest version.
 */
public final class Linker {
  private record Member(String name, String descriptor) {}

  private record Variable(Member member, @Nullable String genericType) {}

  // Static, for the bootstrap method. A kernel has one session.
  private static final Map<Member, MutableCallSite> SITES = new ConcurrentHashMap<>();

  private final Map<Variable, String> firstOwners = new HashMap<>();
  private final Map<String, String> homesByField = new HashMap<>();
  private final Map<String, String> homesByName = new HashMap<>();
  private final Map<Member, String> unlinked = new HashMap<>();

  /** The bootstrap method of a snippet's call to a method of the notebook. */
  public static CallSite site(MethodHandles.Lookup caller, String name, MethodType type) {
    return SITES.computeIfAbsent(
        new Member(name, type.toMethodDescriptorString()), member -> new MutableCallSite(type));
  }

  void declareVariable(String owner, String name, String descriptor, @Nullable String generic) {
    var variable = new Variable(new Member(name, descriptor), generic);
    String home = firstOwners.computeIfAbsent(variable, first -> owner);
    homesByField.put(owner + "." + name, home);
    homesByName.put(name, home);
  }

  void declareMethod(String owner, String name, String descriptor) {
    unlinked.put(new Member(name, descriptor), owner);
  }

  /** The class that really holds this field. */
  String home(String owner, String name) {
    return homesByField.getOrDefault(owner + "." + name, owner);
  }

  /** Where each variable lives now. One that has moved has lost its value. */
  Map<String, String> homes() {
    return Map.copyOf(homesByName);
  }

  /**
   * Points calls at the methods declared since the last time. A method that cannot be linked fails
   * only its own calls, and is tried again, since a later cell may add the class that it lacks.
   */
  void link(ClassLoader loader) {
    unlinked.entrySet().removeIf(method -> link(method.getKey(), method.getValue(), loader));
  }

  private static boolean link(Member method, String owner, ClassLoader loader) {
    MethodType type;
    try {
      type = MethodType.fromMethodDescriptorString(method.descriptor(), loader);
    } catch (TypeNotPresentException | LinkageError e) {
      // A call names the same types, and fails on them itself.
      return false;
    }
    CallSite site = site(MethodHandles.lookup(), method.name(), type);
    try {
      site.setTarget(method(loader.loadClass(owner.replace('/', '.')), method.name(), type));
      return true;
    } catch (ReflectiveOperationException | LinkageError e) {
      Throwable reason = e.getCause() instanceof LinkageError cause ? cause : e;
      MethodHandle thrower =
          MethodHandles.throwException(type.returnType(), LinkageError.class)
              .bindTo(new LinkageError(method.name() + " cannot run: " + reason));
      site.setTarget(MethodHandles.dropArguments(thrower, 0, type.parameterList()));
      return false;
    }
  }

  /** A static method of one of JShell's classes, which are not public. */
  static MethodHandle method(Class<?> owner, String name, MethodType type)
      throws ReflectiveOperationException {
    return MethodHandles.privateLookupIn(owner, MethodHandles.lookup())
        .findStatic(owner, name, type)
        .asFixedArity();
  }
}
