/** A stored picture. The size is that of its largest file. */
export interface Picture {
  key: string;
  width: number;
  height: number;
  alt: string;
}

export const MAX_PICTURE_WIDTH = 1600;
export const MAX_PICTURE_HEIGHT = 2400;
const STANDARD_WIDTHS = [160, 320, 560, 960];

/** The widths in which a picture is stored: its own, and the standard ones below it. */
export function pictureWidths(width: number): number[] {
  return [...STANDARD_WIDTHS.filter((standard) => standard < width), width];
}

export function pictureFile(key: string, width: number): string {
  return `${key}-${width}.webp`;
}

/** The address of the smallest file that is at least `wanted` pixels wide. */
export function picturePath({ key, width }: Pick<Picture, 'key' | 'width'>, wanted = width): string {
  return `/images/${pictureFile(key, pictureWidths(width).find((stored) => stored >= wanted) ?? width)}`;
}

export function pictureSrcset(picture: Pick<Picture, 'key' | 'width'>): string {
  return pictureWidths(picture.width)
    .map((width) => `/images/${pictureFile(picture.key, width)} ${width}w`)
    .join(', ');
}

/** How a form names a picture that has been uploaded, and that no row may hold yet. */
export function fileToken({ key, width, height }: Omit<Picture, 'alt'>): string {
  return `${key}-${width}x${height}`;
}

export function parseFileToken(token: string): Omit<Picture, 'alt'> | null {
  const [, key, width, height] =
    /^([a-z0-9][a-z0-9-]{0,99})-([1-9]\d{0,3})x([1-9]\d{0,3})$/.exec(token) ?? [];
  return key ? { key, width: Number(width), height: Number(height) } : null;
}
