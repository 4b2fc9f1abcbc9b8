import { EventEmitter, once } from 'node:events';

const releases = new EventEmitter().setMaxListeners(0);

/** While it is on, the recipes get no answers, and their live streams are quiet. */
export const hold = {
  isOn: false,
  set(isOn: boolean): void {
    hold.isOn = isOn;
    if (!isOn) releases.emit('release');
  },
  async isOver(): Promise<void> {
    if (hold.isOn) await once(releases, 'release');
  },
};
