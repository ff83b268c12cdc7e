import { TextField } from "../fields";

/** For a site that is not public yet. */
export function AccessFields({ title }: { title: string }) {
  return (
    <details>
      <summary>{title}</summary>
      <div className="row bottom">
        <TextField
          label="Basic auth"
          name="auth"
          type="password"
          placeholder="user:password"
          autoComplete="off"
          grows
        />
        <TextField label="Or a header" name="header" placeholder="Cookie: preview=1" autoComplete="off" grows />
      </div>
    </details>
  );
}
