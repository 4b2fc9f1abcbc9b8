import type { Port } from '../../core/flow/port';

/** The ports of our operators above one that keeps a roster, through all fan-outs, in the order of subscription. */
export function stagesAbove(port: Port): Set<Port> {
  const found = new Set<Port>();
  const search = ({ roster }: Port): void => {
    for (const above of roster!.values()) {
      if (found.has(above)) continue;
      found.add(above);
      if (above.roster !== roster) search(above);
    }
  };
  search(port);
  return found;
}
