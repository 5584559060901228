// What VS Code gives a webview in three of its built-in themes, as far as the panel's look depends on it.
const NAMES = [
  'editor-background',
  'editor-foreground',
  'focusBorder',
  'symbolIcon-fieldForeground',
  'symbolIcon-classForeground',
  'symbolIcon-methodForeground',
  'charts-green',
  'editorWarning-foreground',
  'contrastBorder',
];
const THEMES = {
  dark: ['#1f1f1f', '#cccccc', '#0078d4', '#75beff', '#ee9d28', '#b180d7', '#89d185', '#cca700'],
  light: ['#ffffff', '#3b3b3b', '#005fb8', '#007acc', '#d67e00', '#652d90', '#388a34', '#bf8803'],
  'high-contrast': ['#000000', '#ffffff', '#f38518', '#75beff', '#ee9d28', '#b180d7', '#89d185', '#ffd370', '#6fc3df'],
};

export function setTheme(page, theme) {
  return page.evaluate(
    ([name, colours]) => {
      document.body.className = `vscode-${name}`;
      for (const [key, colour] of colours) document.documentElement.style.setProperty(`--vscode-${key}`, colour);
    },
    [theme, NAMES.map((key, index) => [key, THEMES[theme][index] ?? ''])],
  );
}
