import { createReadStream } from 'node:fs';
import { StringDecoder } from 'node:string_decoder';

/** In characters. An event is some hundreds long, and one that holds ten thousand instances under a tenth of this. */
export const LONGEST_LINE = 1024 * 1024;

/** A trace starts with an ASCII character, so UTF-16 shows even without its mark. Windows PowerShell writes it. */
function decoderFor([first, second]: Buffer): (bytes: Buffer) => string {
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) {
    const decoder = new TextDecoder('utf-16be');
    return (bytes) => decoder.decode(bytes, { stream: true });
  }
  const decoder = new StringDecoder((first === 0xff && second === 0xfe) || (first !== 0 && second === 0) ? 'utf16le' : 'utf8');
  return (bytes) => decoder.write(bytes);
}

/** The lines of a file that may still be growing, in constant memory. A line over the limit comes as null. */
export class Lines {
  /** What follows the last line end. */
  rest: string | null = '';
  private offset = 0;
  private decode: ((bytes: Buffer) => string) | undefined;
  private afterReturn = false;

  constructor(private readonly file: string) {}

  /** The whole lines that have been added since the last call, some at a time. */
  async *added(): AsyncGenerator<(string | null)[]> {
    for await (const chunk of createReadStream(this.file, { start: this.offset }) as AsyncIterable<Buffer>) {
      this.offset += chunk.length;
      this.decode ??= decoderFor(chunk);
      yield this.split(this.decode(chunk));
    }
  }

  private split(chunk: string): (string | null)[] {
    const text = this.afterReturn && chunk.startsWith('\n') ? chunk.slice(1) : chunk;
    this.afterReturn = chunk.endsWith('\r');
    const lines: (string | null)[] = text.includes('\r') ? text.split(/\r\n?|\n/) : text.split('\n');
    const first = lines[0] ?? '';
    lines[0] = this.rest === null || this.rest.length + first.length > LONGEST_LINE ? null : this.rest + first;
    this.rest = lines.pop() ?? null;
    return lines;
  }
}
