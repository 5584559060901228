package beanscope.probe;

/** The methods that report to Hooks. Each is an instance method that returns an object or nothing. */
enum Site {
    REFRESH(Owner.CONTEXT, "refresh()"),
    PREPARE_FACTORY(Owner.CONTEXT, "prepareBeanFactory("),
    CLOSE(Owner.CONTEXT, "doClose()"),

    GET(Owner.BEANS + "support/AbstractBeanFactory", "doGetBean("),
    CREATE(Owner.FACTORY, "doCreateBean("),
    INSTANTIATE(Owner.FACTORY, "createBeanInstance("),
    INITIALIZE(Owner.FACTORY, "initializeBean(Ljava/lang/String;"),
    INIT_METHODS(Owner.FACTORY, "invokeInitMethods("),
    PRODUCE(Owner.BEANS + "support/FactoryBeanRegistrySupport", "doGetObjectFromFactoryBean("),
    REGISTER(Owner.SINGLETONS, "registerSingleton("),
    DESTROY_SINGLETONS(Owner.SINGLETONS, "destroySingletons()"),
    DISPOSE(Owner.BEANS + "support/DisposableBeanAdapter", "destroy()"),
    ANNOTATED_HOOK(Owner.BEANS + "annotation/InitDestroyAnnotationBeanPostProcessor$LifecycleMethod", "invoke("),
    ANNOTATED_HOOK_BEFORE_6_1(Owner.BEANS + "annotation/InitDestroyAnnotationBeanPostProcessor$LifecycleElement", "invoke("),

    REQUEST_END("org/springframework/web/context/request/AbstractRequestAttributes", "requestCompleted()"),
    TOMCAT_SESSION_END("org/apache/catalina/session/StandardSession", "expire(Z)"),
    MOCK_SESSION_END("org/springframework/mock/web/MockHttpSession", "invalidate()"),

    LOAD_TEST_CONTEXT("org/springframework/test/context/cache/DefaultCacheAwareContextLoaderDelegate", "loadContext("),
    BEFORE_CLASS(Owner.TEST_MANAGER, "beforeTestClass("),
    AFTER_CLASS(Owner.TEST_MANAGER, "afterTestClass("),
    BEFORE_METHOD(Owner.TEST_MANAGER, "beforeTestMethod("),
    AFTER_METHOD(Owner.TEST_MANAGER, "afterTestMethod("),
    /** Jupiter builds the test's instance, and so its context, before it reports the test as started. */
    JUPITER_PREPARE("org/junit/jupiter/engine/descriptor/TestMethodTestDescriptor", "prepare("),
    JUNIT_STARTED(Owner.JUNIT, "executionStarted("),
    JUNIT_SKIPPED(Owner.JUNIT, "executionSkipped("),
    JUNIT_FINISHED(Owner.JUNIT, "executionFinished(");

    final String owner;
    /** The method's name and as much of its descriptor as tells it from its overloads. */
    final String signature;

    Site(String owner, String signature) {
        this.owner = owner;
        this.signature = signature;
    }

    private static final class Owner {
        static final String CONTEXT = "org/springframework/context/support/AbstractApplicationContext";
        static final String BEANS = "org/springframework/beans/factory/";
        static final String FACTORY = BEANS + "support/AbstractAutowireCapableBeanFactory";
        static final String SINGLETONS = BEANS + "support/DefaultSingletonBeanRegistry";
        static final String TEST_MANAGER = "org/springframework/test/context/TestContextManager";
        static final String JUNIT = "org/junit/platform/launcher/core/ExecutionListenerAdapter";
    }
}
