// Valid Java that the grammar does not know, written over with what it does. Every offset stays, and names are read from the source.

const ARGUMENTS = String.raw`\((?:[^()"]|"(?:[^"\\\n]|\\.)*"|\((?:[^()"]|"(?:[^"\\\n]|\\.)*")*\))*\)`;
const NAME = String.raw`[\p{L}_$][\p{L}\p{N}_$]*`;

const BLANKED = [
  // `String @Nullable ... names`
  String.raw`(?:@${NAME}(?:\.${NAME}){0,12}\s*(?:${ARGUMENTS}\s*)?){1,8}(?=\.\.\.)`,
  // The qualifier in a record's pattern: `case Result.Ok(var value)`.
  String.raw`(?<=(?:\bcase|\binstanceof|[(,])\s{0,80})(?:${NAME}\.){1,12}(?=\p{Lu}[\p{L}\p{N}_$]*(?:<[^();]{0,200}>)?\()`,
  // Further patterns of one case: `case Paid _, Sent _ ->`.
  String.raw`(?<=\bcase\s[^;{}:]{0,400}[_)]),\s*[\p{L}\p{N}_$.]+(?:\s+_|\([\s_,]*\))(?=\s*(?:,|->|:|when\b))`,
].map((pattern) => new RegExp(pattern, 'gu'));

export function plainer(text: string): string {
  return BLANKED.reduce((rest, pattern) => rest.replace(pattern, (found) => ' '.repeat(found.length)), text).replace(
    /\b0_+(?=[0-7])/g,
    (found) => '0'.repeat(found.length),
  );
}
