import assert from 'node:assert/strict';
import { setTimeout as pause } from 'node:timers/promises';
import { Subscriber, XPublisher } from 'zeromq';
import { SendQueue } from '#lib/notebook/kernel/send-queue.js';

describe('the kernel’s queue of messages', () => {
  it('loses none to a reader that falls behind', async () => {
    // This kind of publisher tells when its subscriber has joined.
    const publisher = new XPublisher({ noDrop: true, sendHighWaterMark: 2, linger: 0 });
    const subscriber = new Subscriber({ receiveHighWaterMark: 2, receiveTimeout: 20_000, linger: 0 });
    try {
      await publisher.bind('inproc://burst');
      subscriber.connect('inproc://burst');
      subscriber.subscribe();
      await publisher.receive();
      const queue = new SendQueue();
      const numbers = Array.from({ length: 40 }, (_, at) => String(at));
      for (const number of numbers) queue.send(publisher, [number]);
      await pause(50);
      for (const number of numbers) assert.equal(String(await subscriber.receive()), number);
    } finally {
      publisher.close();
      subscriber.close();
    }
  });
});
