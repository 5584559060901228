// The graph as a file that needs nothing else: the theme's colours and fonts are written into it.
import type { Box } from './layout';
import { textWidth } from './measure';
import type { PictureFormat } from './protocol';

const SVG = 'http://www.w3.org/2000/svg';
const MARGIN = 16;
const LINE_HEIGHT = 22;
/** Browsers refuse a canvas much larger. */
const LONGEST_SIDE = 8000;
const SHAPE_STYLES = ['stroke-width', 'stroke-dasharray', 'stroke-opacity', 'stroke-linejoin', 'stroke-linecap'];
const TEXT_STYLES = ['font-family', 'font-size', 'font-weight', 'font-style', 'text-anchor'];
const GEOMETRY = new Set(['x', 'y', 'width', 'height', 'rx', 'r', 'd', 'transform']);

/** A mixed colour is computed as `color(srgb …)`, which few programs besides browsers read. */
function plainColour(colour: string): string {
  const channels = /^color\(srgb (\S+) (\S+) ([^\s)]+)/.exec(colour)?.slice(1);
  return channels ? `rgb(${channels.map((share) => Math.round(Number(share) * 255)).join(', ')})` : colour;
}

/** XML has no way to write these. */
const writable = (text: string): string => text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD');

function add(parent: Element, tag: string, attributes: Record<string, string | number>): Element {
  const element = parent.appendChild(document.createElementNS(SVG, tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}

function bake(source: Element, parent: Element): void {
  const style = getComputedStyle(source);
  if (style.display === 'none' || source.classList.contains('reach')) return;
  const isText = ['text', 'tspan'].includes(source.localName);
  const geometry = [...source.attributes].filter(({ name }) => GEOMETRY.has(name));
  const copy = add(parent, source.localName, Object.fromEntries(geometry.map(({ name, value }) => [name, value])));
  if (style.opacity !== '1') copy.setAttribute('opacity', style.opacity);
  if (source.localName !== 'g') {
    // A text's halo needs `paint-order`, without which it would cover the letters.
    for (const name of isText ? ['fill'] : ['fill', 'stroke']) copy.setAttribute(name, plainColour(style.getPropertyValue(name)));
    for (const name of isText ? TEXT_STYLES : SHAPE_STYLES) copy.setAttribute(name, style.getPropertyValue(name));
  }
  for (const child of source.childNodes) {
    if (child instanceof Element) bake(child, copy);
    else copy.append(writable(child.textContent ?? ''));
  }
}

export interface Subject {
  world: Element;
  bounds: Box;
  legend: Element;
  /** Says what it is a picture of, and whether that is only a trial. */
  title: string;
}

function svgOf({ world, bounds, legend, title }: Subject): { text: string; width: number; height: number } {
  const { backgroundColor, color, fontFamily } = getComputedStyle(document.body);
  const width = Math.ceil(Math.max(bounds.width, 420, textWidth(title, '600 13px')) + 2 * MARGIN);
  const svg = document.createElementNS(SVG, 'svg');
  add(svg, 'title', {}).append(writable(title));
  add(svg, 'rect', { width: '100%', height: '100%', fill: plainColour(backgroundColor) });
  const words = add(svg, 'g', { fill: plainColour(color), 'font-family': fontFamily, 'font-size': 11 });
  add(words, 'text', { x: MARGIN, y: MARGIN + 10, 'font-size': 13, 'font-weight': 600 }).append(writable(title));
  const drawing = add(svg, 'g', { transform: `translate(${MARGIN} ${MARGIN + LINE_HEIGHT})` });
  for (const layer of world.children) bake(layer, drawing);
  let [x, y] = [MARGIN, MARGIN + 2 * LINE_HEIGHT + bounds.height];
  for (const entry of legend.children) {
    const mark = entry.querySelector('path');
    const text = [...entry.querySelectorAll('span')].map(({ textContent }) => textContent).join(' ');
    const room = textWidth(text, '11px') + (mark ? 40 : 16);
    if (x + room > width && x > MARGIN) [x, y] = [MARGIN, y + LINE_HEIGHT];
    if (mark) bake(mark, add(svg, 'g', { transform: `translate(${x + 10} ${y - 4})` }));
    add(words, 'text', { x: x + (mark ? 24 : 0), y }).append(writable(text));
    x += room;
  }
  const height = Math.ceil(y + MARGIN);
  for (const [name, value] of Object.entries({ width, height, viewBox: `0 0 ${width} ${height}` }))
    svg.setAttribute(name, String(value));
  return { text: new XMLSerializer().serializeToString(svg), width, height };
}

/** The text of an SVG, or a PNG in base64. */
export async function pictureOf(subject: Subject, format: PictureFormat): Promise<string> {
  const { text, width, height } = svgOf(subject);
  if (format === 'svg') return text;
  const image = Object.assign(new Image(), { src: URL.createObjectURL(new Blob([text], { type: 'image/svg+xml' })) });
  await image.decode();
  const scale = Math.min(2, LONGEST_SIDE / Math.max(width, height));
  const canvas = Object.assign(document.createElement('canvas'), { width: width * scale, height: height * scale });
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return canvas.toDataURL('image/png').split(',')[1] ?? '';
}
