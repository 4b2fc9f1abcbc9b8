import { testRabbit } from './support/rabbitmq.js';
import { rabbit3 } from './support/servers.js';

await testRabbit(3, rabbit3());
