export interface Problem {
  line: number;
  /** The header of the column at fault, if it is one column's. */
  column?: string;
  reason: string;
  /** A product is taken whole or not at all, so one bad cell can hold back several rows. */
  rows: number;
}

/** Something that was taken, but not quite as the file has it. */
export interface Note {
  message: string;
  count: number;
  /** The first few lines that it is about. */
  lines: number[];
}

export interface Example {
  name: string;
  variants: number;
  lowestPrice: number | null;
  published: boolean;
  /** Empty for a new product. */
  changes: string[];
}

/** What an import did, or in a preview would do. Lists are cut short; counts never are. */
export interface ImportReport {
  format: string;
  rows: number;
  created: number;
  changed: number;
  unchanged: number;
  newVariants: number;
  newDrafts: number;
  newCategories: number;
  pictures: number;
  setAsideRows: number;
  problemCount: number;
  problems: Problem[];
  notes: Note[];
  unusedColumns: string[];
  examples: { created: Example[]; changed: Example[] };
}

const KEPT = { problems: 1_000, notes: 50, noteLines: 5, examples: 10 };

export function emptyReport(format: string): ImportReport {
  return {
    format,
    rows: 0,
    created: 0,
    changed: 0,
    unchanged: 0,
    newVariants: 0,
    newDrafts: 0,
    newCategories: 0,
    pictures: 0,
    setAsideRows: 0,
    problemCount: 0,
    problems: [],
    notes: [],
    unusedColumns: [],
    examples: { created: [], changed: [] },
  };
}

export function addProblem(report: ImportReport, problem: Problem): void {
  report.setAsideRows += problem.rows;
  if (++report.problemCount <= KEPT.problems) report.problems.push(problem);
}

export function addNote({ notes }: ImportReport, message: string, line?: number): void {
  const note = notes.find((known) => known.message === message) ?? { message, count: 0, lines: [] };
  if (note.count === 0 && notes.length < KEPT.notes) notes.push(note);
  if (line !== undefined && note.lines.includes(line)) return;
  note.count++;
  if (line !== undefined && note.lines.length < KEPT.noteLines) note.lines.push(line);
}

export function addExample(examples: Example[], example: () => Example): void {
  if (examples.length < KEPT.examples) examples.push(example());
}

export function productsTaken({ created, changed, unchanged }: ImportReport): number {
  return created + changed + unchanged;
}

/** The note with the lines that it is about: "… (lines 4, 9 and 12 more)". */
export function noteText({ message, count, lines }: Note): string {
  if (lines.length === 0) return message;
  const more = count > lines.length ? ` and ${(count - lines.length).toLocaleString('en')} more` : '';
  return `${message} (line${count > 1 ? 's' : ''} ${lines.toSorted((a, b) => a - b).join(', ')}${more})`;
}
