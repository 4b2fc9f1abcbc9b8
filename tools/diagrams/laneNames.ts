export interface LaneName {
  name: string;
  /** The baseline of its text. */
  y: number;
}

/** The lanes' names in a drawing, for the site to keep in view while the drawing scrolls. */
export const laneNamesIn = (svg: string): LaneName[] =>
  [...svg.matchAll(/<text class="name" x="\d+" y="([\d.]+)">([^<]*)/g)].map(([, y, name]) => ({
    name,
    y: Number(y),
  }));
