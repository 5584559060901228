// Sizes of what is drawn. The font sizes here match styles/graph.css.
import type { Card } from './scene';

export const CARD = { height: 50, textStart: 34, padding: 12, countRoom: 88, narrowest: 150 };
export const LABEL_HEIGHT = 14;
const LONGEST_NAME = 40;

const pen = document.createElement('canvas').getContext('2d');
let family: string | undefined;

export function textWidth(text: string, font: string): number {
  if (!pen) return text.length * 8;
  family ??= getComputedStyle(document.body).fontFamily;
  pen.font = `${font} ${family}`;
  return Math.ceil(pen.measureText(text).width);
}

export function shortName(name: string): string {
  return name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name;
}

/** As much of a text as fits, or nothing where too little would be left to read. */
export function fitText(text: string, font: string, room: number): string {
  const width = textWidth(text, font);
  if (width <= room) return text;
  let length = Math.floor((text.length * room) / width);
  while (length > 2 && textWidth(`${text.slice(0, length)}…`, font) > room) length -= 1;
  return length > 2 ? `${text.slice(0, length)}…` : '';
}

/** The line under a bean's name, in two parts: its scope, and what qualifies that. */
export function captionOf({ bean, meaning, declared, was, remark }: Card): [string, string] {
  if (bean.madeBy === 'value' && !bean.external) return ['value', remark ? ` · ${shortName(remark)}` : ''];
  if (was !== null) return [meaning.word, ` · was ${was}`];
  const role = ['provider', 'bean'].includes(bean.role) || bean.external ? '' : bean.role;
  const note = declared ? `declared ${declared}` : bean.observedOnly ? 'seen in the run' : shortName(remark ?? role);
  return [meaning.word, note && ` · ${note}`];
}

/** Room for a predicted and an observed count is always kept, so that a run moves nothing. */
export function cardWidth(card: Card): number {
  const name = textWidth(shortName(card.label), '600 14px') + CARD.countRoom;
  return Math.max(CARD.narrowest, CARD.textStart + Math.max(name, textWidth(captionOf(card).join(''), '12px')) + CARD.padding);
}
