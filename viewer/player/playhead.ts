import { Pace } from "./pace.ts";
import type { Session } from "./session.ts";

/** The last frame stays this long before a loop starts again. */
const LOOP_REST_SECONDS = 0.8;

/** Where in a run the player is. While it is paused, that is always a solved frame and never a blend of two. */
export class Playhead {
  time = 0;
  playing = false;
  loop = false;
  speed = 1;
  /** A time that was asked for, and may not be solved yet. */
  private sought?: number;
  private pace = new Pace();
  private rested = 0;
  /** It stopped because the run ended, so another run should play. */
  private ranOut = false;

  play(session?: Session): void {
    if (session && session.state !== "solving" && this.time >= session.solvedTime) this.time = 0;
    this.playing = true;
    this.ranOut = false;
  }

  pause(): void {
    this.playing = false;
    this.ranOut = false;
  }

  seek(time: number, session?: Session): void {
    this.sought = time;
    this.rested = 0;
    this.ranOut = false;
    if (session) this.advance(session, 0);
  }

  rewind(): void {
    this.time = 0;
    this.sought = undefined;
    this.pace = new Pace();
    this.playing ||= this.ranOut;
    this.ranOut = false;
  }

  /** Returns the scene time that the flow moved on by: a jump does not count, and a steady flow moves too. */
  advance(session: Session, seconds: number): number {
    if (!session.hasFrames) return 0;
    const { timeline, solvedTime } = session;
    const solving = session.state === "solving";
    if (this.sought !== undefined) {
      this.time = timeline.snap(this.sought);
      if (!solving || this.sought <= solvedTime) this.sought = undefined;
      return 0;
    }
    if (!this.playing) {
      this.time = timeline.snap(this.time);
      return 0;
    }
    const wanted = this.speed * session.naturalRate;
    if (session.steady) return wanted * seconds;
    if (!solving && this.time >= solvedTime) {
      this.rested += seconds;
      if (!this.loop) [this.playing, this.ranOut] = [false, true];
      else if (this.rested >= LOOP_REST_SECONDS) [this.time, this.rested] = [timeline.items[0].time, 0];
      return 0;
    }
    const before = Math.max(this.time, timeline.items[0].time);
    this.time = this.pace.advance(before, seconds, wanted, solvedTime, solving);
    return this.time - before;
  }
}
