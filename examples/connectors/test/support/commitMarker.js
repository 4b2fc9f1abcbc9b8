// The mock broker ends a transaction with no marker, so this writes one in Kafka's own format.
import { once } from 'node:events';
import { connect } from 'node:net';

function int(size, value) {
  const bytes = Buffer.alloc(8);
  bytes.writeBigInt64BE(BigInt(value));
  return bytes.subarray(8 - size);
}

const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const sized = (size, ...parts) => join(int(size, join(...parts).length), ...parts);
/** Within a record, a short length is doubled. */
const small = (...parts) => join([2 * join(...parts).length], ...parts);

const [CONTROL, COMMIT, PRODUCE] = [0x30, 1, 0];
const record = small([0, 0, 0], small(int(2, 0), int(2, COMMIT)), small(int(6, 0)), [0]);
// Nobody checks the checksum, and the times and the producer do not matter.
const header = [int(4, 0), [2], int(4, 0), int(2, CONTROL), Buffer.alloc(20), Buffer.alloc(14, 0xff)];
const batch = join(int(8, 0), sized(4, ...header, int(4, 1), record));

/** Adds it to partition 0. */
export async function addCommitMarker(broker, topic) {
  const socket = connect(Number(broker.split(':')[1]), '127.0.0.1');
  const head = [int(2, PRODUCE), int(2, 3), int(4, 1), sized(2, 'test'), int(2, -1), int(2, 1), int(4, 1000)];
  socket.write(sized(4, ...head, int(4, 1), sized(2, topic), int(4, 1), int(4, 0), sized(4, batch)));
  await once(socket, 'data');
  socket.destroy();
}
