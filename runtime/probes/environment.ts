/** The folder that each process writes its trace to. Probes attach only where it is set. */
export const TRACE_VARIABLE = 'BEANSCOPE_TRACE';

/** The folder that files in a trace are relative to. */
export const ROOT_VARIABLE = 'BEANSCOPE_ROOT';
