(** Sets of positions on a walk that can say quickly which of their members are the first and the last in a range. *)
From Coq Require Import NArith List Lia.
Import ListNotations.
Local Open Scope N_scope.

(** From the first position to the last, both included. [None] is empty. *)
Definition range : Type := option (N * N).

Definition within (r : range) (p : N) : Prop := match r with Some (a, b) => a <= p <= b | None => False end.
Definition is_within (r : range) (p : N) : bool :=
  match r with Some (a, b) => andb (a <=? p) (p <=? b) | None => false end.
Definition is_empty_range (r : range) : bool := if r then false else true.

(** The smallest range that holds both. *)
Definition hull (r s : range) : range :=
  match r, s with
  | Some (a, b), Some (c, d) => Some (N.min a c, N.max b d)
  | None, _ => s
  | _, None => r
  end.

(** A binary tree with the hull at each node. It is balanced, and a query is fast if the positions are sorted. *)
Inductive position_set := NoPosition | Position (p : N) | Positions (bounds : range) (l r : position_set).

Definition bounds_of (s : position_set) : range :=
  match s with NoPosition => None | Position p => Some (p, p) | Positions bounds _ _ => bounds end.

(** The union of two sets. *)
Definition unite (l r : position_set) : position_set := Positions (hull (bounds_of l) (bounds_of r)) l r.

(** Counting in binary: the set in place [i] of the stack has [2 ^ i] members. *)
Fixpoint carry (s : position_set) (stack : list (option position_set)) : list (option position_set) :=
  match stack with
  | [] => [Some s]
  | None :: rest => Some s :: rest
  | Some t :: rest => None :: carry (unite s t) rest
  end.

Definition unite_all (stack : list (option position_set)) : position_set :=
  fold_right (fun s t => match s with Some s => unite s t | None => t end) NoPosition stack.

(** A balanced tree with the positions in their given order. *)
Definition set_of_positions (l : list N) : position_set := unite_all (fold_right (fun p => carry (Position p)) [] l).

(** The hull of the members from [first] to [last]. *)
Fixpoint members_between (s : position_set) (first last : N) : range :=
  match bounds_of s with
  | None => None
  | Some (a, b) =>
      if orb (b <? first) (last <? a) then None else
      match s with
      | Positions _ l r =>
          if andb (first <=? a) (b <=? last) then Some (a, b)
          else hull (members_between l first last) (members_between r first last)
      | _ => Some (a, b)
      end
  end.

(** Whether no member lies from [first] to [last]. *)
Definition none_between (s : position_set) (first last : N) : bool := is_empty_range (members_between s first last).

(** All that is known of a set: it finds [p] whenever it is asked for a range that holds [p]. *)
Definition finds (s : position_set) (p : N) : Prop :=
  within (bounds_of s) p /\ forall first last, first <= p <= last -> within (members_between s first last) p.

Lemma is_within_spec r p : is_within r p = true <-> within r p.
Proof. destruct r as [[a b] |]; cbn; [now rewrite Bool.andb_true_iff, !N.leb_le | easy]. Qed.

Lemma within_hull r s p : within r p \/ within s p -> within (hull r s) p.
Proof. destruct r as [[a b] |], s as [[c d] |]; cbn; lia. Qed.

Lemma finds_position p : finds (Position p) p.
Proof.
  split; cbn; [lia |]. intros first last ?. destruct (N.ltb_spec p first), (N.ltb_spec last p); cbn; lia.
Qed.

Lemma finds_unite l r p : finds l p \/ finds r p -> finds (unite l r) p.
Proof.
  unfold finds. intro Found.
  assert (Bounds : within (hull (bounds_of l) (bounds_of r)) p) by (apply within_hull; tauto).
  split; [easy |]. intros first last Between. cbn. destruct (hull (bounds_of l) _) as [[a b] |]; [| easy].
  cbn in Bounds. destruct (N.ltb_spec b first), (N.ltb_spec last a); cbn; try lia.
  destruct (andb _ _); [easy |]. apply within_hull. intuition.
Qed.

Lemma finds_set_of_positions l p : In p l -> finds (set_of_positions l) p.
Proof.
  pose (Stacked := Exists (fun s => match s with Some s => finds s p | None => False end)).
  assert (Carry : forall stack s, finds s p \/ Stacked stack -> Stacked (carry s stack)).
  { unfold Stacked. induction stack as [| [t |] rest IH]; intro s; cbn; rewrite !Exists_cons; try tauto.
    intro. right. apply IH. pose proof (finds_unite s t p). tauto. }
  assert (All : forall stack, Stacked stack -> finds (unite_all stack) p).
  { induction 1 as [[] | []]; cbn; auto using finds_unite; easy. }
  intro Member. apply All. induction l as [| q l IH]; [easy |]. apply Carry.
  destruct Member as [-> |]; auto using finds_position.
Qed.

Lemma none_between_sound s first last p : none_between s first last = true -> finds s p -> ~ first <= p <= last.
Proof. unfold none_between. intros Empty [_ Found] ?%Found. now destruct (members_between s first last). Qed.
