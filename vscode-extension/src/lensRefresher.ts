/**
 * VS Code waits a moment before it asks for new lenses, and forgets to if the editor loses the focus meanwhile. An old
 * "Verified" or "Checking…" would then stay, so the lenses are refreshed again after each of these delays. There are
 * two, since VS Code's wait grows with the time that answers take.
 */
const DELAYS_MS = [1000, 5000];

export class LensRefresher {
  private timers: NodeJS.Timeout[] = [];

  constructor(private readonly refresh: () => void) {}

  /** Call this on each change that the lenses may have to show. It replaces the refreshes that are pending. */
  schedule(): void {
    this.dispose();
    this.timers = DELAYS_MS.map((delay) => setTimeout(this.refresh, delay));
  }

  dispose(): void {
    for (const timer of this.timers) clearTimeout(timer);
  }
}
