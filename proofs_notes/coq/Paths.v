(** Paths of missing edges, and the two refutations that are nothing more: a cycle and a descent. *)
From Coq Require Import NArith QArith List.
Require Import Problem Lookup.
Import ListNotations.

(** Follows the edges from vertex [v]. Gives the vertex where each one starts, and where the last one ends. *)
Fixpoint walk_from (arcs : table edge) (v : N) (path : list N) : option (list N * N) :=
  match path with
  | [] => Some ([], v)
  | i :: rest =>
      match find arcs i with
      | Some {| tail := t; head := h; bends := None |} =>
          if (N.of_nat t =? v)%N then
            match walk_from arcs (N.of_nat h) rest with
            | Some (starts, last) => Some (v :: starts, last)
            | None => None
            end
          else None
      | _ => None
      end
  end.

(** The first vertex, the inner vertices and the last vertex of a path, which is not empty. *)
Definition read_path (arcs : table edge) (path : list N) : option (N * list N * N) :=
  match path with
  | [] => None
  | i :: _ =>
      match find arcs i with
      | Some e =>
          match walk_from arcs (N.of_nat (tail e)) path with
          | Some (first :: inner, last) => Some (first, inner, last)
          | _ => None
          end
      | None => None
      end
  end.

Definition check_cycle (I : instance) (path : list N) : bool :=
  match read_path (table_of (edges I)) path with
  | Some (first, _, last) => (first =? last)%N
  | None => false
  end.

Definition check_descent (I : instance) (path : list N) : bool :=
  match read_path (table_of (edges I)) path with
  | Some (first, _, last) =>
      match nth_error (vertices I) (N.to_nat first), nth_error (vertices I) (N.to_nat last) with
      | Some (Some p), Some (Some q) => Qle_bool (snd q) (snd p)
      | _, _ => false
      end
  | None => false
  end.
