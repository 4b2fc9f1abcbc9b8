// partitionOnce against a plain model of "Who gets what", on random schedules of subscribing, leaving and retrying.
import * as fc from 'fast-check';
import { partitionOnce } from 'more-rxjs';
import { NEVER, Observable, Subscription } from 'rxjs';
import { check } from './world';

const sideOf = (value) => value % 2;

/** The source. Each subscription plays its script at once, and then what the schedule sends. No value comes twice. */
class Source {
  opened = 0;
  sent = 0;
  /** The observer of the subscription that is open. */
  observer = undefined;

  constructor(scripts) {
    this.scripts = scripts;
  }

  open(observer) {
    expect(this.observer).toBe(undefined);
    this.observer = observer;
    for (const event of this.scripts[this.opened++] ?? []) if (this.observer === observer) this.play(event);
  }

  close(observer) {
    if (this.observer === observer) this.observer = undefined;
  }

  play(event) {
    const { observer } = this;
    if (typeof event === 'number') return observer?.next(2 * this.sent++ + event);
    this.observer = undefined;
    if (event === 'complete') observer?.complete();
    else observer?.error(`pass ${this.opened} failed`);
  }
}

class Model {
  pass = undefined;
  /** For each output, what passes that were left had read for it. */
  stranded = [[], []];

  constructor(source, form, replay) {
    Object.assign(this, { source, form, replay });
    this.pipe = form === 'source' ? 'none' : 'open';
    if (this.pipe === 'open') this.start();
  }

  subscribe(side, who) {
    const { pass, stranded } = this;
    const isFirst = pass && !pass.hadSubscriber[side];
    const inPipe = this.pipe === 'open';
    if (stranded[side].length > 0) {
      while (stranded[side].length > 0 && !who.closed) who.next(stranded[side].shift());
      who.error('cut short');
    } else if (!pass) this.start(side, who);
    else if (!pass.ending) this.join(pass, side, who);
    else if (this.replay !== undefined) {
      if (pass.ending === 'complete' || (inPipe && isFirst)) this.join(pass, side, who);
      else this.start(side, who);
    } else if (isFirst) this.join(pass, side, who);
    else if (pass.ending === 'complete') who.error('subscribed again');
    else if (inPipe) who.error(pass.ending);
    else this.start(side, who);
  }

  start(side, who) {
    const kept = this.pass && this.replay === undefined ? this.pass.kept : [[], []];
    const pass = (this.pass = { kept, hadSubscriber: [false, false], members: [], ending: undefined });
    pass.observer = {
      next: (value) => this.send(pass, value),
      complete: () => this.end(pass, 'complete'),
      error: (error) => this.end(pass, error),
    };
    if (who) this.join(pass, side, who);
    if (this.pass === pass) this.source.open(pass.observer);
  }

  join(pass, side, who) {
    const [kept, isFirst] = [pass.kept[side], !pass.hadSubscriber[side]];
    const member = { side, who };
    pass.hadSubscriber[side] = true;
    pass.members.push(member);
    who.add(() => {
      pass.members = pass.members.filter((other) => other !== member);
      this.checkIfLeft(pass);
    });
    if (this.replay !== undefined) [...kept].forEach((value) => who.next(value));
    else if (isFirst) {
      while (kept.length > 0 && !who.closed) who.next(kept.shift());
      if (!pass.ending || pass.ending === 'complete') kept.length = 0;
    }
    who.add(() => this.checkIfDeserted(pass));
    if (pass.ending) this.tell(who, pass.ending);
  }

  send(pass, value) {
    const side = sideOf(value);
    if (this.replay !== undefined || !pass.hadSubscriber[side]) pass.kept[side].push(value);
    if (pass.kept[side].length > this.replay) pass.kept[side].shift();
    for (const member of pass.members) if (member.side === side) member.who.next(value);
  }

  end(pass, ending) {
    pass.ending = ending;
    const isHeard =
      pass.members.length > 0 || (this.replay === undefined && pass.hadSubscriber.includes(false));
    const { members } = pass;
    for (const side of [0, 1])
      for (const member of members) if (member.side === side) this.tell(member.who, ending);
    if (this.form === 'pair' || (ending !== 'complete' && !isHeard)) this.endPipe(ending);
  }

  tell(who, ending) {
    if (ending === 'complete') who.complete();
    else who.error(ending);
  }

  endPipe(ending) {
    if (this.pipe !== 'open') return;
    this.pipe = ending;
    this.checkIfLeft(this.pass);
  }

  checkIfDeserted(pass) {
    const haveComeAndGone = !pass.ending && pass.members.length === 0 && !pass.hadSubscriber.includes(false);
    if (haveComeAndGone && this.form === 'pair' && this.replay === undefined) this.endPipe('complete');
  }

  checkIfLeft(pass) {
    if (pass !== this.pass || pass.ending || pass.members.length > 0 || this.pipe === 'open') return;
    this.pass = undefined;
    this.source.close(pass.observer);
    if (this.replay === undefined)
      pass.kept.forEach((values, side) => this.stranded[side].push(...values.splice(0)));
  }
}

/** The operator, with the model's interface. */
class Real {
  pipe = 'none';

  constructor(source, form, replay) {
    const source$ = new Observable((subscriber) => {
      subscriber.add(() => source.close(subscriber));
      source.open(subscriber);
    });
    const matches = (value) => sideOf(value) === 0;
    if (form === 'source') {
      this.outputs = partitionOnce(source$, matches, { replay });
      return;
    }
    const select = (...outputs) => ((this.outputs = outputs), NEVER);
    this.pipe = 'open';
    this.subscription = source$
      .pipe(partitionOnce(matches, form === 'pair' ? undefined : select, { replay }))
      .subscribe({
        next: (outputs) => (this.outputs = outputs),
        complete: () => (this.pipe = 'complete'),
        error: (error) => (this.pipe = error),
      });
  }

  subscribe(side, who) {
    new Observable((subscriber) => {
      who.add(subscriber);
      this.outputs[side].subscribe(subscriber);
    }).subscribe({
      next: (value) => who.next(value),
      complete: () => who.complete(),
      error: (error) => who.error(/cut short|subscribed again/.exec(error.message)?.[0] ?? error),
    });
  }

  endPipe(ending) {
    if (this.pipe !== 'open') return;
    this.pipe = ending;
    this.subscription.unsubscribe();
  }
}

/** Plays a schedule, and returns all that can be seen from outside. */
function play(Kind, form, replay, scripts, steps) {
  const source = new Source(scripts);
  const subject = new Kind(source, form, replay);
  const [logs, subscribers, states] = [[], [], []];

  /** It leaves after `takes` values, and subscribes again inside an error, as `retry` does. */
  function subscribe({ side, takes, retries }, log) {
    const who = Object.assign(new Subscription(), {
      next: (value) => who.closed || (log.push(value), --takes === 0 && who.unsubscribe()),
      complete: () => who.closed || (log.push('complete'), who.unsubscribe()),
      error(error) {
        if (who.closed) return;
        log.push(error);
        who.unsubscribe();
        if (retries > 0) subscribe({ side, takes, retries: retries - 1 }, log);
      },
    });
    subscribers.push(who);
    subject.subscribe(side, who);
  }

  for (const step of steps) {
    if (step.subscribes) subscribe(step.subscribes, logs[logs.push([]) - 1]);
    else if ('leaves' in step) subscribers.filter(({ closed }) => !closed)[step.leaves]?.unsubscribe();
    else if (step.leavesPipe) subject.endPipe('left');
    else source.play(step.sends);
    states.push({ passes: source.opened, isSubscribed: !!source.observer, pipe: subject.pipe });
  }
  return { logs, states };
}

const event = fc.constantFrom(0, 1, 0, 1, 0, 1, 'fail', 'fail', 'complete');
const subscriber = fc.record({
  side: fc.nat(1),
  takes: fc.constantFrom(1, 2, Infinity, Infinity),
  retries: fc.constantFrom(0, 0, 1, 2),
});
const step = fc.oneof(
  { weight: 6, arbitrary: fc.record({ sends: event }) },
  { weight: 5, arbitrary: fc.record({ subscribes: subscriber }) },
  { weight: 2, arbitrary: fc.record({ leaves: fc.nat(1) }) },
  { weight: 1, arbitrary: fc.constant({ leavesPipe: true }) },
);
const schedule = fc.tuple(
  fc.array(fc.array(event, { maxLength: 4 }), { maxLength: 4 }),
  fc.array(step, { minLength: 4, maxLength: 24, size: 'max' }),
);

describe.each([['source'], ['selector'], ['pair']])('with a %s', (form) => {
  test.each([[undefined], [0], [2], [Infinity]])('and a replay of %p', (replay) =>
    check(
      fc.property(fc.array(schedule, { minLength: 4, maxLength: 4 }), (schedules) => {
        for (const [scripts, steps] of schedules) {
          expect(play(Real, form, replay, scripts, steps)).toEqual(play(Model, form, replay, scripts, steps));
        }
      }),
    ),
  );
});
