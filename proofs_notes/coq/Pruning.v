(** From the schedule of a whole face to the steps of one failure: void items go, as do the place steps that no cut
    follows, and the corners that are left get their positions on the walk (certificates/tables.md, section 4). *)
From Coq Require Import NArith List.
Require Import Lookup Derivations Masks Regions Outlook.
Import ListNotations.

(** A drawn end of a missing edge is a drawn vertex with the way that its corners face. *)
Definition end_key (u : N) (f : facing) : positive := by_facing xO xI f (N.succ_pos u).
Definition leg_end (l : leg) : positive := end_key (anchor l) (leg_facing l).

(** The legs that can use a corner of the drawn vertex [u] that faces [f]. *)
Definition legs_by_end (g : graph) : N -> facing -> list leg :=
  let sorted := buckets leg_end (legs_of g) in fun u f => bucket sorted (end_key u f).

(** A pruned schedule comes with the end of a place step that is still waiting to see whether a cut follows it. *)
Definition settle (pruned : schedule * option side) : schedule :=
  match pruned with (t, Some e) => Place e t | (t, None) => t end.

(** Pruning turns a void item into [Start]. *)
Definition is_void (t : schedule) : bool := match t with Start => true | _ => false end.

Section Steps.
  Variable legs_at : N -> facing -> list leg.

  (** The schedule without its void items, and the end of the place step that waits at its top, if one does. *)
  Fixpoint prune (f : facing) (t : schedule) : schedule * option side :=
    match t with
    | Start => (Start, None)
    | Corner u => (match legs_at u f with [] => Start | _ => Corner u end, None)
    | Join e m s =>
        let main := fst (prune f m) in let more := fst (prune f s) in
        (if is_void more then main else if is_void main then more else Join e main more, None)
    | Cut e m s =>
        let main := prune f m in let more := fst (prune (turn f) s) in
        if is_void more then main else (Cut e (settle main) more, None)
    | Place e m => (fst (prune f m), Some e)
    | Split m => (Split (settle (prune f m)), None)
    | Merge m => (Merge (fst (prune f m)), None)
    end.

  (** The steps with positions from [next] on, and the first position that is left over. *)
  Fixpoint number_spots (f : facing) (t : schedule) (next : N) : region * N :=
    let pair make e (main more : N -> region * N) :=
      match e with
      | Left => let (s, middle) := more next in let (m, stop) := main middle in (make e m s, stop)
      | Right => let (m, middle) := main next in let (s, stop) := more middle in (make e m s : region, stop)
      end in
    match t with
    | Start => (StartStep, next)
    | Corner u => (CornerStep {| position := next; usable := legs_at u f |}, N.succ next)
    | Join e m s => pair JoinStep e (number_spots f m) (number_spots f s)
    | Cut e m s => pair CutStep e (number_spots f m) (number_spots (turn f) s)
    | Place e m => let (main, stop) := number_spots f m next in (PlaceStep e 0%N main, stop)
    | Split m => let (main, stop) := number_spots f m (N.succ next) in (SplitStep next main, stop)
    | Merge m => let (main, stop) := number_spots f m next in (MergeStep stop main, N.succ stop)
    end.

  (** The steps of a failure, and the length of their walk. *)
  Definition steps_of (t : schedule) : region * N := number_spots Up (settle (prune Up t)) 0.
End Steps.
