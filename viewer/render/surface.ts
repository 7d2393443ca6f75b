import { Deck, type Layer, OrthographicView } from "@deck.gl/core";
import type { Camera } from "./camera.ts";

/** A deck that draws when asked and at no other time: an idle embed costs nothing, and an export is synchronous. */
class OnDemandDeck extends Deck<OrthographicView> {
  drawNow(layers: Layer[], camera: Camera, pixelRatio: number): void {
    const { width, height } = camera;
    const context = this.device?.getDefaultCanvasContext();
    if (!context) return;
    context.cssWidth = width;
    context.cssHeight = height;
    context.setDrawingBufferSize(Math.round(width * pixelRatio), Math.round(height * pixelRatio));
    this.setProps({
      layers,
      views: new OrthographicView({ id: "box", flipY: false, width, height }),
      viewState: { target: [...camera.centre, 0], zoom: Math.log2(camera.scale) },
    });
    this.layerManager?.updateLayers();
    this.redraw("frame");
  }

  stopLoop(): void {
    this.animationLoop?.stop();
  }
}

const NO_WEBGL = "This browser cannot show the flow: WebGL2 is missing or switched off.";

/** A canvas with its GPU context. */
export class Surface {
  private readonly deck: OnDemandDeck;
  private readonly gl: WebGL2RenderingContext;

  private constructor(deck: OnDemandDeck, gl: WebGL2RenderingContext) {
    this.deck = deck;
    this.gl = gl;
  }

  static create(canvas: HTMLCanvasElement): Promise<Surface> {
    // Every layer smooths its own edges, so multisampling would only cost time.
    const gl = canvas.getContext("webgl2", { antialias: false, depth: false, preserveDrawingBuffer: true });
    if (!gl) return Promise.reject(new Error(NO_WEBGL));
    return new Promise((resolve, reject) => {
      const deck: OnDemandDeck = new OnDemandDeck({
        gl,
        width: null,
        height: null,
        views: new OrthographicView({ id: "box" }),
        viewState: { target: [0, 0, 0], zoom: 0 },
        parameters: { depthCompare: "always", depthWriteEnabled: false },
        _pickable: false,
        onError: (error) => {
          reject(error);
          if (!gl.isContextLost()) reportError(error);
        },
        onLoad: () => {
          // The loop starts just after this call.
          setTimeout(() => deck.stopLoop());
          resolve(new Surface(deck, gl));
        },
      });
    });
  }

  draw(layers: Layer[], camera: Camera, pixelRatio: number): void {
    if (!this.gl.isContextLost()) this.deck.drawNow(layers, camera, pixelRatio);
  }

  /** Browsers allow few contexts at once and collect them late, so this one is given back at once. */
  destroy(): void {
    this.deck.finalize();
    this.gl.getExtension("WEBGL_lose_context")?.loseContext();
  }
}
