<script lang="ts">
  import type { IconImage } from '../../shared/formats/icons/icon-image';

  /** `size` is the height on screen. Without a `label` it is decoration. */
  let { image, size, label }: { image: IconImage; size: number; label?: string } = $props();

  function draw(canvas: HTMLCanvasElement) {
    const { width, height, encoding, bytes } = image;
    canvas.width = width;
    canvas.height = height;
    const context = canvas.getContext('2d');
    let isCurrent = true;
    if (encoding === 'rgba')
      context?.putImageData(new ImageData(new Uint8ClampedArray(bytes), width, height), 0, 0);
    else {
      createImageBitmap(new Blob([new Uint8Array(bytes)], { type: 'image/png' })).then(
        (bitmap) => {
          if (isCurrent) context?.drawImage(bitmap, 0, 0);
          bitmap.close();
        },
        // A broken PNG stays blank; its bytes can still be viewed.
        () => {},
      );
    }
    return () => (isCurrent = false);
  }
</script>

<canvas
  {@attach draw}
  role={label && 'img'}
  aria-label={label}
  aria-hidden={label ? undefined : true}
  class:crisp={(size * devicePixelRatio) % image.height === 0}
  style:width="{Math.min(2, image.width / image.height) * size}px"
  style:height="{size}px"
></canvas>

<style>
  canvas {
    display: block;
    flex: none;
    max-width: 100%;
  }

  .crisp {
    image-rendering: pixelated;
  }
</style>
