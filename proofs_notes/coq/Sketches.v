(** The derivations that the proof for tables works with. We call them sketches.

    A sketch differs from a derivation of Derivations.v in two ways. A leg may have several curves, at most one for each
    corner, so that the rule for bundles can add one. And a strict sketch has its vertices only at the place steps where
    they are allowed. The curves at the corners are fixed beforehand, by a function from positions to lists of legs. *)
From Coq Require Import NArith ZArith List Bool Permutation.
Require Import Derivations Masks LegSets Ranges Regions Outlook Words.
Import ListNotations.
Set Implicit Arguments.
Unset Strict Implicit.

(** ** Regions, without regard to cost *)

(** The corners and poles under a step, in the order of the face's boundary. *)
Fixpoint walk (t : region) : list spot :=
  match t with
  | StartStep => []
  | CornerStep x => [x]
  | JoinStep e m s | CutStep e m s => glue e (walk m) (walk s)
  | PlaceStep _ _ m => walk m
  | SplitStep p m => pole p :: walk m
  | MergeStep p m => walk m ++ [pole p]
  end.

(** The summary of a region. *)
Fixpoint summarize (t : region) : summary :=
  match t with
  | StartStep => start_summary
  | CornerStep x => corner_summary x
  | JoinStep e m s => join_summary e (summarize m) (summarize s)
  | CutStep e m s => cut_summary e (summarize m) (summarize s)
  | PlaceStep e allowed m => place_summary e allowed (summarize m)
  | SplitStep p m => split_summary p (summarize m)
  | MergeStep p m => merge_summary p (summarize m)
  end.

Fixpoint two_gates (t : region) : bool :=
  match t with
  | StartStep | CornerStep _ | MergeStep _ _ => false
  | JoinStep _ m _ | PlaceStep _ _ m => two_gates m
  | CutStep _ m s => two_gates m && negb (two_gates s)
  | SplitStep _ _ => true
  end.

(** The numbers of gates fit together. This holds of the regions of a face and of their outsides. *)
Fixpoint regular (t : region) : Prop :=
  match t with
  | StartStep | CornerStep _ => True
  | JoinStep _ m s => regular m /\ regular s /\ two_gates s = false
  | CutStep _ m s => regular m /\ regular s /\ (two_gates s = true -> two_gates m = true)
  | PlaceStep _ _ m => regular m
  | SplitStep _ m => regular m /\ two_gates m = false
  | MergeStep _ m => regular m /\ two_gates m = true
  end.

(** No [merge] is under this step, and no corner is under a [split]. Then the curves are drawn as in a disc. *)
Fixpoint disc (t : region) : Prop :=
  match t with
  | StartStep | CornerStep _ => True
  | JoinStep _ m s | CutStep _ m s => disc m /\ disc s
  | PlaceStep _ _ m => disc m
  | SplitStep _ m => disc m /\ walk m = []
  | MergeStep _ _ => False
  end.

(** The outside of a step, if [c] is all that does not lie under it. A place step belongs to its own outside too,
    since more vertices can follow. *)
Definition outside (t c : region) : region :=
  match t with PlaceStep e allowed _ => PlaceStep (other e) allowed c | _ => c end.

(** The view of the step [t], if [c] is all that does not lie under it. *)
Definition view_of (f : facing) (t c : region) : view := Build_view f t (summarize t) (summarize (outside t c)).

(** What [traverse] computes. *)
Fixpoint visited {R} (visit : view -> list R -> R) (f : facing) (t c : region) : R :=
  visit (view_of f t c)
    match t with
    | StartStep | CornerStep _ => []
    | JoinStep e m s => [visited visit f m (CutStep (other e) c s); visited visit f s (CutStep e c m)]
    | CutStep e m s => [visited visit f m (JoinStep (other e) c s); visited visit (turn f) s (CutStep (other e) m c)]
    | PlaceStep e allowed m => [visited visit f m (PlaceStep (other e) allowed c)]
    | SplitStep p m => [visited visit f m (MergeStep p c)]
    | MergeStep p m => [visited visit f m (SplitStep p c)]
    end.

(** [sits face f t c]: [t] is a step of [face] that faces [f], and [c] is all that does not lie under it. *)
Inductive sits (face : region) : facing -> region -> region -> Prop :=
| sits_last : sits face Up face StartStep
| sits_join_main f e m s c : sits face f (JoinStep e m s) c -> sits face f m (CutStep (other e) c s)
| sits_join_side f e m s c : sits face f (JoinStep e m s) c -> sits face f s (CutStep e c m)
| sits_cut_main f e m s c : sits face f (CutStep e m s) c -> sits face f m (JoinStep (other e) c s)
| sits_cut_side f e m s c : sits face f (CutStep e m s) c -> sits face (turn f) s (CutStep (other e) m c)
| sits_place f e allowed m c : sits face f (PlaceStep e allowed m) c -> sits face f m (PlaceStep (other e) allowed c)
| sits_split f p m c : sits face f (SplitStep p m) c -> sits face f m (MergeStep p c)
| sits_merge f p m c : sits face f (MergeStep p m) c -> sits face f m (SplitStep p c).

(** The spots are in the order of their ranks. *)
Fixpoint ascending (rank : spot -> Z) (spots : list spot) : Prop :=
  match spots with [] => True | x :: later => (forall y, In y later -> (rank x < rank y)%Z) /\ ascending rank later end.

(** A leg can use some corner of the region. *)
Definition can_use (t : region) (l : leg) : Prop := exists x, In x (walk t) /\ In l (usable x).

(** ** Sketches *)

Definition is_divider (k : arc) : bool := match k with Divider => true | _ => false end.

(** The curves that cross the gate at the end [e]. *)
Definition at_gate (e : side) (gate : list arc) : list arc := gate_part is_divider e gate.

(** A vertex may be put between the curves [a] and [b] of this step. *)
Definition seats (t : region) (v : N) (a b : list arc) : Prop :=
  match t with
  | PlaceStep e allowed _ => has allowed v = true /\ ~ In Divider (match e with Left => a | Right => b end)
  | _ => False
  end.

Section Sketches.
  Variable g : graph.

  (** The curves that leave [v] in the direction [f]: one for each link, and any number for each leg. *)
  Definition fan (f : facing) (v : N) (curves : list arc) : Prop :=
    (forall k, In k curves -> origin f k = Some v) /\ Permutation (filter is_link curves) (front_links g f v).

  (** Each vertex of the graph once. *)
  Definition complete (placed : list N) : Prop := Permutation placed (numbers_below (vertex_count g)).

  Variables (strict : bool) (uses : N -> list leg).

  (** A curve of the leg [l] ends at the corner [x]. *)
  Definition takes (x : spot) (l : leg) : Prop := In l (usable x) /\ In l (uses (position x)).

  (** A leg has a curve at a corner of this region. It is in, if this is a step's region, and out, if it is its
      outside. *)
  Definition touches (t : region) (l : leg) : Prop := exists x, In x (walk t) /\ takes x l.

  (** [sketch f t placed gate]: the region [t], facing [f], holds just the vertices [placed], and the curves [gate]
      cross its gate. *)
  Inductive sketch : facing -> region -> list N -> list arc -> Prop :=
  | sketch_start f : sketch f StartStep [] []
  | sketch_corner f x :
      NoDup (uses (position x)) -> (forall l, In l (uses (position x)) -> In l (usable x) /\ leg_facing l = f) ->
      sketch f (CornerStep x) [] (map Leg (uses (position x)))
  | sketch_join f e m s P Q R gate more :
      sketch f m P gate -> sketch f s Q more -> Permutation R (P ++ Q) -> sketch f (JoinStep e m s) R (glue e gate more)
  | sketch_cut f e m s P Q R gate more :
      sketch f m P (glue e gate (rev more)) -> sketch (turn f) s Q more -> Permutation R (P ++ Q) ->
      sketch f (CutStep e m s) R gate
  | sketch_place f e allowed m P gate : sketch f m P gate -> sketch f (PlaceStep e allowed m) P gate
  | sketch_split f p m P l r : sketch f m P (l ++ r) -> sketch f (SplitStep p m) P (r ++ Divider :: l)
  | sketch_merge f p m P l r : sketch f m P (r ++ Divider :: l) -> sketch f (MergeStep p m) P (l ++ r)
  | sketch_vertex f t P R v a arriving leaving b :
      sketch f t P (a ++ arriving ++ b) -> fan (turn f) v arriving -> fan f v leaving ->
      (strict = true -> seats t v a b) -> Permutation R (v :: P) -> sketch f t R (a ++ leaving ++ b).

  (** A sketch of the whole graph in a face. *)
  Definition solves (face : region) : Prop :=
    (exists P, sketch Up face P [] /\ complete P) /\ forall l, In l (legs_of g) -> touches face l.
End Sketches.

(** No solution has all these curves and one more. *)
Definition is_maximal (g : graph) (face : region) (uses : N -> list leg) : Prop :=
  forall more, solves g false more face -> (forall p, incl (uses p) (more p)) ->
  forall x l, In x (walk face) -> takes more x l -> takes uses x l.
