package beanscope.probe;

import java.lang.StackWalker.StackFrame;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** Turns what a bean factory does into instances, their causes and their holders. */
final class Creations {
    private static final StackWalker STACK = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);
    /** Enough to get past the factory, a provider or proxy, and some plain classes between them and a bean. */
    private static final int CALLER_DEPTH = 60;

    private Creations() {}

    /** `object` is what the constructor or factory method returned, so advice has not wrapped it yet. */
    static void instantiated(Call call, Object object) {
        Context context = Context.of(call.self);
        Instance instance = add(call, context, context.definitionOf(call.self, (String) call.first, call.second), object);
        if (call.isWithin(Site.CREATE) && call.outer.second == call.second) call.outer.kept = instance;
    }

    /** A FactoryBean's product, such as a Spring Data repository or a MyBatis mapper. */
    static void produced(Call call, Object product) {
        Instance maker = Instance.BY_OBJECT.get(call.first);
        // Scoped proxies and the like: their targets are beans, and are counted as such.
        if (maker == null || Mirror.isA(call.first.getClass(), "org.springframework.aop.framework.ProxyConfig")) return;
        Bean.Definition of = maker.bean.definition;
        String scope = Boolean.FALSE.equals(Mirror.call(call.first, "isSingleton")) ? "prototype" : of.scope();
        boolean isUsers = of.isUsers() || maker.bean.isUsers();
        add(call, Context.of(call.self), new Bean.Definition(of.key(), of.name(), scope, true, of.file(), isUsers), product);
        if (!call.isWithin(Site.GET)) obtained(call, product);
    }

    static void registered(Call call) {
        if (!UserCode.owns(UserCode.written(call.second.getClass()))) return;
        // A test's mock has the class of the bean that it replaces. It shows in the context's set-up instead.
        if (STACK.walk(frames -> frames.limit(CALLER_DEPTH / 4).map(StackFrame::getClassName).anyMatch(Creations::replacesBeans))) {
            return;
        }
        String name = (String) call.first;
        add(call, Context.of(call.self), new Bean.Definition(name, name, "singleton", false, null, false), call.second);
    }

    private static boolean replacesBeans(String className) {
        return className.startsWith("org.springframework.test.context.bean.override.")
                || className.startsWith("org.springframework.boot.test.mock.");
    }

    private static Instance add(Call call, Context context, Bean.Definition definition, Object object) {
        long nanos = call.site == Site.REGISTER ? 0 : call.nanos() - call.nestedNanos;
        Class<?> type = UserCode.written(object.getClass());
        if (type.getName().equals("org.springframework.beans.factory.support.NullBean")) return null;
        Bean bean = context.beanOf(definition, type);
        Instance instance = new Instance(bean, context, nanos);
        // A factory method may hand out one object again and again.
        Instance earlier = Instance.BY_OBJECT.putIfAbsent(object, instance);
        if (earlier != null) return earlier;
        boolean isSingleton = definition.scope().equals("singleton");
        if (isSingleton) context.keep(instance);
        if (!bean.isUsers() || call.site == Site.REGISTER && context.defer(instance)) return instance;

        WebScope scope = isSingleton ? null : WebScope.around(instance, context, type.getClassLoader());
        Bean cause = askingBean(call);
        if (cause == null && (!isSingleton || context.isStarted())) cause = callingBean(context, type);
        instance.announce(scope, cause, call.site == Site.INSTANTIATE ? injected(call) : List.of());
        return instance;
    }

    /** The nearest bean of the user's that is being made. */
    private static Bean askingBean(Call call) {
        for (Call maker = call.maker(); maker != null; maker = maker.maker()) {
            if (maker.second == call.second) continue;
            Context context = Context.of(maker.self);
            Bean bean = maker.kept instanceof Instance built ? built.bean
                    : context.beanOf(context.definitionOf(maker.self, (String) maker.first, maker.second),
                            expectedType(maker.second));
            if (bean.isUsers()) return bean;
        }
        return null;
    }

    private static Class<?> expectedType(Object definition) {
        if (Mirror.call(definition, "getResolvedFactoryMethod") instanceof Method method) return method.getReturnType();
        boolean isKnown = Mirror.call(definition, "getFactoryMethodName") == null
                && (Boolean) Mirror.call(definition, "hasBeanClass");
        return isKnown ? UserCode.written((Class<?>) Mirror.call(definition, "getBeanClass")) : null;
    }

    /** For providers, lookups and proxies, where nothing is being made: the nearest bean whose code is on the stack. */
    private static Bean callingBean(Context context, Class<?> built) {
        return STACK.walk(frames -> frames.limit(CALLER_DEPTH).map(frame -> {
            Class<?> type = frame.getDeclaringClass();
            boolean isGenerated = type.getName().contains("$$");
            if (isGenerated) type = UserCode.written(type);
            // The first is the new instance's own scoped proxy.
            if (isGenerated && type.isAssignableFrom(built)) return null;
            Bean bean = context.beanWithCodeIn(type);
            return bean == null || frame.getMethodName().equals("main") ? null : bean;
        }).filter(Objects::nonNull).findFirst().orElse(null));
    }

    static void obtained(Call call, Object object) {
        if (call.outer == null) return;
        call.outer.nestedNanos += call.nanos();
        Instance instance = Instance.BY_OBJECT.get(object);
        if (instance != null && call.outer == call.maker()) call.outer.obtained.add(instance);
    }

    static void exposed(Call call, Object object) {
        if (!(call.kept instanceof Instance instance)) return;
        Instance.BY_OBJECT.putIfAbsent(object, instance);
        // An inner bean, which is made for its holder without being asked for by name.
        if (!call.isWithin(Site.GET)) obtained(call, object);
    }

    /** Initialisation begins, so fields and setters have been injected. */
    static void populated(Call call) {
        if (!call.isWithin(Site.CREATE) || !(call.outer.kept instanceof Instance holder) || !holder.bean.isUsers()) return;
        List<Integer> holds = injected(call.outer);
        if (!holds.isEmpty()) Trace.write("hold", "holder", holder.id(), "holds", holds);
    }

    /** A factory also gets candidates that lose, so only what it has recorded as a dependency counts. */
    private static List<Integer> injected(Call call) {
        if (call.obtained.isEmpty()) return List.of();
        String[] recorded = (String[]) Mirror.call(call.self, "getDependenciesForBean", (String) call.first);
        List<String> names = new ArrayList<>(Arrays.asList(recorded));
        names.remove(Mirror.call(call.second, "getFactoryBeanName"));
        // Spring records all that a supplier asks for, and Boot's supplier for configuration properties asks for its binder.
        boolean isSupplied = call.site == Site.INSTANTIATE && Mirror.call(call.second, "getInstanceSupplier") != null;
        return call.obtained.stream()
                .filter(each -> !each.bean.isStandIn && !(isSupplied && each.bean.isExternal))
                .filter(each -> names.contains(each.bean.definition.key()))
                .map(Instance::id).distinct().toList();
    }
}
