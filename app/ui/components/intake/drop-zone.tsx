import { useState } from "react";
import { Upload } from "./upload";

/** Takes any file that Pathmend can read. Files are sent one after another. */
export function DropZone() {
  const [files, setFiles] = useState<File[]>([]);
  const [finished, setFinished] = useState(0);
  const [isOver, setOver] = useState(false);
  const add = (added: FileList | null): void => setFiles([...files, ...(added ?? [])]);
  return (
    <>
      <label
        className={`drop-zone ${isOver ? "over" : ""}`}
        onDragOver={(event) => {
          event.preventDefault();
          setOver(true);
        }}
        onDragLeave={() => setOver(false)}
        onDrop={(event) => {
          event.preventDefault();
          setOver(false);
          add(event.dataTransfer.files);
        }}
      >
        <strong>Drop a file here, or choose one</strong>
        <span className="muted">
          An access log, a 404 report, a sitemap, your existing redirects or an edited sheet of the queue. Excel, zip
          and gzip are fine. Pathmend works out which it is.
        </span>
        <input
          type="file"
          multiple
          onChange={(event) => {
            add(event.target.files);
            event.target.value = "";
          }}
        />
      </label>
      {files.map((file, place) => (
        <Upload
          key={place}
          file={file}
          mayStart={place <= finished}
          onAnswered={() => setFinished((count) => Math.max(count, place + 1))}
        />
      ))}
    </>
  );
}
