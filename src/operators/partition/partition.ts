import { Observable, type Subscriber, type Subscription } from 'rxjs';
import { operator, OutputBuffer } from './outputBuffer';
import { type PartitionConfig, Pass, type PassListener, type Side } from './pass';

export type Outputs<M, O = M> = [matching$: Observable<M>, rest$: Observable<O>];

/** A subscription to `partitionOnce` in a pipe. It starts a pass at once, and keeps it running. */
export interface Pipe<T> {
  readonly lifetime: Subscription;
  /** Gets the outputs, before the source is subscribed. */
  next(outputs: Outputs<T>): void;
  /** The source has completed or, without `replay`, both outputs have come and gone. */
  complete?(): void;
  /** `isHeard` says whether an output passes the error on, now or when it is subscribed. */
  error(error: unknown, isHeard: boolean): void;
}

const subscribedAgain = (name: string): Error =>
  new TypeError(
    `${operator}: ${name} was subscribed again after the source had completed; ` +
      'to give its values again, set replay; to load them again, put the pipe in a switchMap',
  );

const cutShort = (name: string): Error =>
  new Error(
    `${operator}: ${name} was cut short, since every subscriber had left the source, and a new pass might ` +
      'repeat or skip values; subscribe to both outputs in a selector, or set replay',
  );

/** The two outputs of one source. It decides what each of their subscribers gets. */
export class Partition<T> implements PassListener<T> {
  /** The latest pass, for as long as a subscriber may get something from it. */
  private pass: Pass<T> | undefined = undefined;
  private readonly buffers: readonly OutputBuffer<T>[];
  private readonly replays: boolean;

  constructor(
    private readonly source: Observable<T>,
    private readonly config: PartitionConfig<T>,
    private readonly pipe?: Pipe<T>,
  ) {
    const { options } = config;
    this.buffers = [
      new OutputBuffer('the first output', options),
      new OutputBuffer('the second output', options),
    ];
    this.replays = options.replay !== undefined;
  }

  /** Makes the outputs and, in a pipe, starts the pass. */
  open(): Outputs<T> {
    const outputs: Outputs<T> = [this.createOutput(0), this.createOutput(1)];
    if (this.isInPipe) {
      const pass = this.createPass();
      this.pipe!.next(outputs);
      pass.read(this.source, this.config);
    }
    return outputs;
  }

  /** The manual's table "Who gets what", row by row. */
  private serve(side: Side, subscriber: Subscriber<T>): void {
    const { pass } = this;
    const { name, stranded } = this.buffers[side];

    // Anyone, after every subscriber had left in mid-pass: what that pass left for the output, or else a new pass.
    if (stranded?.size) {
      while (stranded.size > 0 && !subscriber.closed) subscriber.next(stranded.shift());
      if (!subscriber.closed) subscriber.error(cutShort(name));
      return;
    }
    if (!pass) return this.startPass(side, subscriber);

    // The output's first subscriber: all that was read for it, and then the rest of the pass, or its ending.
    if (!pass.outlets[side].hadSubscriber) return this.join(pass, side, subscriber);
    // A further one, while the pass runs: what follows.
    if (pass.state === 'running') return this.join(pass, side, subscriber);
    // A further one, after the source has completed.
    if (pass.state === 'completed') return subscriber.error(subscribedAgain(name));
    // A further one, after the source has failed: in a pipe the same error, and otherwise a new pass.
    if (this.isInPipe) return this.join(pass, side, subscriber);
    this.startPass(side, subscriber);
  }

  /** As with `shareReplay`, only a failure is tried again. In a pipe, an output's first subscriber never does that. */
  private serveWithReplay(side: Side, subscriber: Subscriber<T>): void {
    const { pass } = this;
    if (!pass) return this.startPass(side, subscriber);
    const isFirstInPipe = this.isInPipe && !pass.outlets[side].hadSubscriber;
    if (pass.state !== 'failed' || isFirstInPipe) pass.attach(side, subscriber);
    else this.startPass(side, subscriber);
  }

  left(): void {
    this.forgetPass();
  }

  completed(): void {
    this.pipe?.complete?.();
  }

  failed(pass: Pass<T>, error: unknown, isHeard: boolean): void {
    if (this.isInPipe) this.pipe!.error(error, isHeard);
    if (this.replays && !this.isInPipe && pass === this.pass) this.forgetPass();
  }

  private get isInPipe(): boolean {
    return this.pipe?.lifetime.closed === false;
  }

  private createOutput(side: Side): Observable<T> {
    const output = new Observable<T>((subscriber) =>
      this.replays ? this.serveWithReplay(side, subscriber) : this.serve(side, subscriber),
    );
    this.buffers[side].output = output;
    return output;
  }

  private join(pass: Pass<T>, side: Side, subscriber: Subscriber<T>): void {
    pass.attach(side, subscriber);
    if (!this.pipe?.complete) return;
    subscriber.add(() => {
      const isDeserted = pass.outlets.every((outlet) => outlet.hadSubscriber && !outlet.isObserved);
      if (isDeserted && pass.state === 'running') this.completed();
    });
  }

  private startPass(side: Side, subscriber: Subscriber<T>): void {
    const pass = this.createPass();
    pass.attach(side, subscriber);
    pass.read(this.source, this.config);
  }

  private createPass(): Pass<T> {
    this.pass = new Pass(this.buffers, this, this.isInPipe ? this.pipe!.lifetime : undefined);
    return this.pass;
  }

  private forgetPass(): void {
    this.pass = undefined;
    for (const buffer of this.buffers) buffer.closeOutlet();
  }
}
