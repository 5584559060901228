import { Transform, type TransformCallback } from 'node:stream';

const NOTICE = 'Picked up JAVA_TOOL_OPTIONS: ';
const PROBE_OPTION = / ?(?:"-javaagent:[^"]*beanscope-probe\.jar"|-javaagent:\S*beanscope-probe\.jar)/g;
const LONGEST_NOTICE = 65_536;

/** The line as it would be without the probe: none, unless the user has options of their own. Colour codes stay. */
function withoutProbe(line: string, options: string): string {
  const rest = options.replace(PROBE_OPTION, '');
  if (rest === options) return line;
  // eslint-disable-next-line no-control-regex
  return /^(?:\x1b\[[\d;]*m)*\r?\n$/.test(rest) ? rest.trimEnd() : NOTICE + rest;
}

/** Where a notice begins that has not ended yet, or the end of the text. */
function unfinishedAt(text: string): number {
  const begun = text.indexOf(NOTICE, text.lastIndexOf('\n') + 1);
  if (begun >= 0 && text.length - begun < LONGEST_NOTICE) return begun;
  let at = Math.max(text.length - NOTICE.length, 0);
  while (!NOTICE.startsWith(text.slice(at))) at += 1;
  return at;
}

/** Takes out what each JVM prints about the probe. All other bytes pass unchanged, and a prompt does not wait for its line to end. */
export class JvmNoticeFilter extends Transform {
  private held = '';

  override _transform(chunk: Buffer, _encoding: string, done: TransformCallback): void {
    const text = this.held + chunk.toString('latin1');
    const end = unfinishedAt(text);
    this.held = text.slice(end);
    done(null, Buffer.from(text.slice(0, end).replace(new RegExp(`${NOTICE}([^\\n]*\\n)`, 'g'), withoutProbe), 'latin1'));
  }

  override _flush(done: TransformCallback): void {
    done(null, Buffer.from(this.held, 'latin1'));
  }
}
