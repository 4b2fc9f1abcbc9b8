import { createValve } from 'more-rxjs';
import drawn from '../../marbles/createValve';
import { reportedTo } from '../support/reports';
import { watch } from '../support/streams';
import { pinDrawn } from '../support/pin';

pinDrawn(drawn);

describe('a valve', () => {
  test('is open when nobody holds it, and tells each change once', () => {
    const valve = createValve();
    const seen = watch(valve.open$);
    const [first, second] = [valve.close(), valve.close()];
    first.unsubscribe();
    first.unsubscribe();
    expect([valve.isOpen, watch(valve.open$).values]).toEqual([false, [false]]);
    second.unsubscribe();
    expect([valve.isOpen, seen]).toMatchObject([true, { values: [true, false, true], end: 'open' }]);
  });

  test('tells everyone in order, though a subscriber closes it again, and a newcomer hears nothing stale', () => {
    const valve = createValve();
    const hold = valve.close();
    let newcomer;
    const closer = watch(valve.open$, (isOpen) => {
      if (!isOpen) return;
      valve.close();
      newcomer = watch(valve.open$);
      expect(newcomer.values).toEqual([false]);
    });
    const other = watch(valve.open$);
    hold.unsubscribe();
    expect([closer.values, other.values, newcomer.values]).toEqual([
      [false, true, false],
      [false, true, false],
      [false],
    ]);
  });

  test('does not nest a change in the first state, and tells nobody who has left', async () => {
    const valve = createValve();
    const log = [];
    valve.open$.subscribe((isOpen) => (isOpen && valve.close(), log.push(isOpen)));
    expect(log).toEqual([true, false]);

    const other = createValve();
    watch(other.open$, (isOpen) => isOpen || leaver.subscription.unsubscribe());
    const leaver = watch(other.open$);
    const stayer = watch(other.open$);
    expect(await reportedTo('onStoppedNotification', () => other.close())).toEqual([]);
    expect([leaver.values, stayer.values, other.subscribers.size]).toEqual([[true], [true, false], 2]);
  });
});
