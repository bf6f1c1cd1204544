/** In rows of eight pairs, so that the eye keeps its place while comparing. */
export function Fingerprint({ fingerprint }: { fingerprint: string }) {
  return (
    <div role="group" aria-label="SHA-256 fingerprint" className="grid justify-items-center gap-1 py-2">
      <p className="caption">SHA-256 fingerprint</p>
      <p dir="ltr" className="font-mono text-base tracking-wide">
        {fingerprint.match(/.{1,24}/g)?.map((row, index) => (
          <span key={index} className="block">
            {row}
          </span>
        ))}
      </p>
    </div>
  );
}
