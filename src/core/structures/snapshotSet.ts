/** A set of listeners, who may come and go while they are being called. Coming or going looks at none of the others. */
export class SnapshotSet<T> {
  /** Most have one listener at most, and making a `Set` for it would cost a short pipe a tenth of its time. */
  private members: Set<T> | undefined = undefined;
  private copy: readonly T[] | undefined = [];

  get size(): number {
    return this.members?.size ?? this.copy!.length;
  }

  add(member: T): void {
    if (this.size > 0) this.members ??= new Set(this.copy);
    this.members?.add(member);
    this.copy = this.members ? undefined : [member];
  }

  delete(member: T): void {
    this.members?.delete(member);
    if (this.members) this.copy = undefined;
    else if (this.copy![0] === member) this.copy = [];
  }

  /** The present members, oldest first. Later changes leave this array as it is. */
  snapshot(): readonly T[] {
    this.copy ??= [...this.members!];
    return this.copy;
  }
}
