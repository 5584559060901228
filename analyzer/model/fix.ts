import type { Location } from './location';

export interface TextEdit {
  location: Location;
  text: string;
}

/** A change of the source that was analysed, after which a finding is gone and no warning or gap is new. */
export interface Fix {
  title: string;
  edits: TextEdit[];
}
