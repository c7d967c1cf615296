/**
 * VS Code waits a moment before it asks for new lenses, and forgets to if the editor loses the focus meanwhile. An old
 * "Verified" or "Checking…" would then stay, so it is reminded. The wait grows with the time that answers take.
 */
const DELAYS_MS = [1000, 5000];

export class LensRefresher {
  private timers: NodeJS.Timeout[] = [];

  constructor(private readonly refresh: () => void) {}

  /** For each change that the lenses may have to show. */
  schedule(): void {
    this.dispose();
    this.timers = DELAYS_MS.map((delay) => setTimeout(this.refresh, delay));
  }

  dispose(): void {
    for (const timer of this.timers) clearTimeout(timer);
  }
}
