export interface DailySales {
  day: string;
  orders: number;
  amount: number;
}

/** Every length is a percentage of the plot, measured from its top left corner. */
export interface SalesPlot {
  bars: (DailySales & { x: number; y: number; width: number; height: number })[];
  levels: { amount: number; y: number }[];
}

const MAX_STEPS = 4;
const BAR_SHARE = 0.72;

/** The smallest of 1, 2, 5, 10, 20… that reaches `peak` within the steps. */
function stepFor(peak: number): number {
  for (let power = 1; ; power *= 10) {
    const step = [power, 2 * power, 5 * power].find((round) => round * MAX_STEPS >= peak);
    if (step) return step;
  }
}

function percent(part: number, whole: number): number {
  return Math.round((10_000 * part) / whole) / 100;
}

export function plotSales(days: readonly DailySales[]): SalesPlot {
  const peak = Math.max(1, ...days.map(({ amount }) => amount));
  const step = stepFor(peak);
  const steps = Math.ceil(peak / step);
  const top = steps * step;
  return {
    bars: days.map((sales, place) => ({
      ...sales,
      x: percent(place + (1 - BAR_SHARE) / 2, days.length),
      y: percent(top - sales.amount, top),
      width: percent(BAR_SHARE, days.length),
      height: percent(sales.amount, top),
    })),
    levels: Array.from({ length: steps + 1 }, (_, level) => ({
      amount: level * step,
      y: percent(steps - level, steps),
    })),
  };
}
