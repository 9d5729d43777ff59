import type { Receiver } from '@selora/receiver';

/** What is asked of a receiver once it has listened, be it on one thread or on several. */
export type Listener = Pick<Receiver, 'searched' | 'counts'>;
