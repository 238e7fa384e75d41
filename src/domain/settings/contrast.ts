/** The least contrast that WCAG 2.2 AA asks of text. */
const READABLE = 4.5;
/** The lightest text in base.css. It also stands on tiles a little darker than the background, hence the margin. */
const MUTED_TEXT = { colour: '#62584f', margin: 1.15 };

function luminance(hex: string): number {
  const channel = (at: number): number => {
    const share = Number.parseInt(hex.slice(at, at + 2), 16) / 255;
    return share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4;
  };
  return 0.2126 * channel(1) + 0.7152 * channel(3) + 0.0722 * channel(5);
}

/** Below 1 when `ground` is the darker of the two. */
function contrastOn(ground: string, text: string): number {
  return (luminance(ground) + 0.05) / (luminance(text) + 0.05);
}

export function isReadablePaper(paper: string): boolean {
  return contrastOn(paper, MUTED_TEXT.colour) >= READABLE * MUTED_TEXT.margin;
}

/** No background is lighter than white, so white text on such an accent is readable too. */
export function isReadableAccent(accent: string, paper: string): boolean {
  return contrastOn(paper, accent) >= READABLE;
}
