/** The parts of the path of Beanscope's one cache folder, which the analyzer and the launcher share. */
export function cachePlace(env: Partial<Record<string, string>>, platform: string, home: string): string[] {
  if (env.BEANSCOPE_CACHE_DIR) return [env.BEANSCOPE_CACHE_DIR];
  if (platform === 'win32') return [env.LOCALAPPDATA || home, 'beanscope', 'cache'];
  if (platform === 'darwin') return [home, 'Library', 'Caches', 'beanscope'];
  return env.XDG_CACHE_HOME ? [env.XDG_CACHE_HOME, 'beanscope'] : [home, '.cache', 'beanscope'];
}
