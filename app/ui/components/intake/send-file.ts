import type { Outcome } from "~/ui/requests/outcome";
import type { Uploaded } from "~/ui/requests/upload.server";
import type { UploadOptions } from "~/ui/requests/upload-options";

const failure = (message: string): Outcome<Uploaded> => ({ error: { code: "upload_failed", message } });

/** XMLHttpRequest, because fetch cannot report an upload's progress. */
export function sendFile(
  url: string,
  file: File,
  options: Partial<UploadOptions>,
  onProgress: (share: number) => void,
): Promise<Outcome<Uploaded>> {
  return new Promise((resolve) => {
    const query = Object.entries({ ...options, name: file.name }).filter((entry): entry is [string, string] =>
      Boolean(entry[1]),
    );
    const request = new XMLHttpRequest();
    request.open("POST", `${url}?${new URLSearchParams(query).toString()}`);
    request.setRequestHeader("Content-Type", "application/octet-stream");
    request.responseType = "json";
    request.upload.onprogress = ({ loaded, total }) => onProgress(total ? loaded / total : 1);
    request.onerror = () =>
      resolve(failure("The connection was lost. Send the file again: no request is counted twice."));
    request.onload = () => {
      const why =
        request.status === 413
          ? "A proxy in front of Pathmend finds the file too large."
          : `The server answered ${request.status}. You may need to log in again.`;
      resolve((request.response as Outcome<Uploaded> | null) ?? failure(why));
    };
    request.send(file);
  });
}

export type Resend = (options: Partial<UploadOptions>) => void;
