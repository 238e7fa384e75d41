/** Where picture files are kept. Every name passes `isPictureFile`. */
export interface PictureStore {
  /** A reader sees the whole file or none of it. Replaces a file of the same name. */
  put(name: string, bytes: Uint8Array): Promise<void>;
  /** Undefined when there is no such file. */
  read(name: string): Promise<Buffer | undefined>;
  /** A file that is already gone is no error. */
  remove(name: string): Promise<void>;
  /** The name of every picture file, in no particular order. Other files are left out. */
  list(): AsyncIterable<string>;
}

const PICTURE_FILE = /^([a-z0-9][a-z0-9-]{0,99})-\d{1,4}\.webp$/;

export function isPictureFile(name: string): boolean {
  return PICTURE_FILE.test(name);
}

export function keyOfFile(name: string): string | undefined {
  return PICTURE_FILE.exec(name)?.[1];
}

/** Keeps a name from a backup or an address from reaching outside the store. */
export function checkedName(name: string): string {
  if (!isPictureFile(name)) throw new Error(`${JSON.stringify(name)} is not the name of a picture file`);
  return name;
}
