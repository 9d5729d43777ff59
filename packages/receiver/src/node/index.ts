export { ThreadedReceiver, type ThreadedReceiverOptions } from './threaded-receiver.js';
