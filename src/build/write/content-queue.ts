import type { Host } from "../../host/host.ts";
import { jobsAtOnce } from "../../images/look-ahead.ts";
import type { Content, Rendered } from "../../outputs/output.ts";

/** While pictures are being encoded, the event loop gets a turn this often, or no next one would start. */
const TURN_EVERY_MS = 10;

/** Hands files on one at a time. Those that must wait, such as pictures, are made in the background meanwhile. */
export class ContentQueue {
  private readonly host: Host;
  private readonly atOnce: number;
  private readonly deliver: (path: string, content: Content) => Promise<void>;
  private readonly waiting: [path: string, make: () => Promise<Content>][] = [];
  private readonly running = new Set<Promise<void>>();
  private readonly ready: [path: string, content: Content][] = [];
  private failure: { error: unknown } | undefined;
  private started = 0;
  private lastTurn = 0;

  constructor(host: Host, deliver: ContentQueue["deliver"]) {
    this.host = host;
    this.atOnce = jobsAtOnce(host);
    this.deliver = deliver;
  }

  async add(path: string, content: Rendered["content"]): Promise<void> {
    if (typeof content === "function") this.waiting.push([path, content]);
    else await this.deliver(path, content);
    if (this.running.size > 0 && performance.now() - this.lastTurn > TURN_EVERY_MS) {
      await this.host.nextTurn();
      this.lastTurn = performance.now();
    }
    if (this.waiting.length > 0) await this.advance();
  }

  async finish(): Promise<void> {
    for (
      await this.advance();
      this.running.size > 0 || this.started < this.waiting.length || this.ready.length > 0;
      await this.advance()
    )
      if (this.running.size > 0) await Promise.race(this.running);
  }

  /** After a failure, nothing may go on writing to the cache. */
  async close(): Promise<void> {
    await Promise.all(this.running);
  }

  private async advance(): Promise<void> {
    do {
      if (this.failure) throw this.failure.error;
      while (this.running.size < this.atOnce && this.started < this.waiting.length)
        this.start(...this.waiting[this.started++]!);
      for (const [path, content] of this.ready.splice(0)) await this.deliver(path, content);
    } while (this.ready.length > 0 || this.failure);
  }

  private start(path: string, make: () => Promise<Content>): void {
    const job: Promise<void> = make()
      .then(
        (content) => void this.ready.push([path, content]),
        (error: unknown) => void (this.failure ??= { error }),
      )
      .then(() => void this.running.delete(job));
    this.running.add(job);
  }
}
