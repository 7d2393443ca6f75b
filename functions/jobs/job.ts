import type { ChunkEvent } from "../../src/chunk/protocol.ts";
import type { ChunkPlan } from "../../src/chunk/request.ts";
import { runChunk } from "../../src/chunk/run-chunk.ts";
import type { Solver } from "../../src/solver/index.ts";
import { type Cost, historyBytes } from "../guards/cost.ts";
import type { Limits } from "../limits.ts";
import type { Answer } from "./answer.ts";

/** Work between turns of the event loop, if steps are shorter. Answers are only flushed in such a turn. */
const SLICE_WORK = 15;

/**
 * One solve and its answer. It belongs to no request and awaits nothing: any request that wants the answer can
 * advance it, so it does not matter which of them goes away.
 */
export class Job {
  phase: "queued" | "running" | "finished" | "dropped" = "queued";
  readonly answer: Answer;
  readonly cost: Cost;
  /** Why it was dropped, if its solve threw. */
  error?: unknown;
  /** Finished with no failure: the same request would give the same answer anywhere. */
  sound = false;
  answerBytes = 0;
  /** What a reused WASM instance holds beyond this job's own allowance. */
  inheritedBytes = 0;
  /** The requests that want it. Those that vanished are still here, so `marked` has the last word. */
  readonly readers = new Set<object>();
  marked = 0;
  /** The reader that advances it, and when it last did. */
  driver?: object;
  driven = 0;
  #events?: Generator<ChunkEvent, void>;

  constructor(solver: Solver, limits: Limits, plan: ChunkPlan, cost: Cost, answer: Answer) {
    this.answer = answer;
    this.cost = cost;
    const stepBytes = historyBytes(plan.model);
    this.#events = runChunk(solver, plan, {
      work: limits.chunkWork,
      maxWorkPerAdvance: limits.solveWork,
      maxMemoryBytes: cost.solverBytes,
      pause: (steps) => this.answerBytes + steps * stepBytes >= limits.answerBytes,
    });
  }

  get over(): boolean {
    return this.phase === "finished" || this.phase === "dropped";
  }

  get neededBytes(): number {
    return this.cost.solverBytes + this.inheritedBytes + this.cost.answerBytes;
  }

  get heldBytes(): number {
    return this.phase === "running" ? this.neededBytes : this.answerBytes;
  }

  /** Solves a slice. The first frame ends one, so that it is on its way before the first step. */
  advance(): void {
    let work = 0;
    try {
      while (work < SLICE_WORK) {
        const event = this.#events?.next().value;
        if (!event) throw new Error("A chunk stopped before its end.");
        this.answerBytes += this.answer.add(event);
        if (event.type === "end") {
          this.phase = "finished";
          this.sound = !event.result.failure;
          this.#events = undefined;
          return;
        }
        if (event.type === "step") work += Math.max(this.cost.work, 0.1);
        else if (event.step === 0) return;
      }
    } catch (error) {
      this.error = error;
      this.drop();
    }
  }

  /** Frees the solver and the answer. */
  drop(): void {
    const events = this.#events;
    this.phase = "dropped";
    this.#events = undefined;
    this.answer.pieces.length = 0;
    this.answerBytes = 0;
    try {
      events?.return();
    } catch {
      // The host killed a request in the middle of this solve. Its instance is left to the garbage collector.
    }
  }
}
