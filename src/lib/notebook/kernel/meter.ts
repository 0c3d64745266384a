/** What a kernel spends on one notebook. */
export class Meter {
  private readonly peakBefore: number;
  private readonly cpuBefore: number;
  private mostSeen = 0;

  /** @param isFirst Whether the kernel's start counts too. */
  constructor(isFirst: boolean) {
    this.peakBefore = isFirst ? 0 : peakBytes();
    this.cpuBefore = isFirst ? 0 : cpuSeconds();
  }

  /** The system keeps only a process's highest peak, so a lower one is found by looking often. */
  look(): void {
    this.mostSeen = Math.max(this.mostSeen, process.memoryUsage.rss());
  }

  read(): { peakBytes: number; heldBytes: number; cpuSeconds: number } {
    this.look();
    return {
      peakBytes: peakBytes() > this.peakBefore ? peakBytes() : this.mostSeen,
      heldBytes: process.memoryUsage.rss(),
      cpuSeconds: cpuSeconds() - this.cpuBefore,
    };
  }
}

const peakBytes = () => process.resourceUsage().maxRSS * 1024;

/** This process's, on all its threads. */
export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}
