export const CONFIG_FILE = 'beanscope.config.json';
