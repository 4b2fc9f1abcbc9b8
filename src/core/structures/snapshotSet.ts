/** A set of listeners, who may come and go while they are being called. Coming or going looks at none of the others. */
export class SnapshotSet<T> {
  private readonly members = new Set<T>();
  private copy: readonly T[] | undefined = undefined;

  get size(): number {
    return this.members.size;
  }

  add(member: T): void {
    this.members.add(member);
    this.copy = undefined;
  }

  delete(member: T): void {
    this.members.delete(member);
    this.copy = undefined;
  }

  /** The present members, oldest first. Later changes leave this array as it is. */
  snapshot(): readonly T[] {
    this.copy ??= [...this.members];
    return this.copy;
  }
}
