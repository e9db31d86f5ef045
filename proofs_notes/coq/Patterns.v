(** Patterns that occur in a list, not necessarily side by side. The one that matters is A, B, A, B: curves in a disc
    cannot join the As and also the Bs without crossing. *)
From Coq Require Import NArith List.
Import ListNotations.
Set Implicit Arguments.
Unset Strict Implicit.

(** [occurs s l]: the members of [s] occur in [l], in this order. *)
Inductive occurs {A} : list A -> list A -> Prop :=
| occurs_nil l : occurs [] l
| occurs_skip s a l : occurs s l -> occurs s (a :: l)
| occurs_take s a l : occurs s l -> occurs (a :: s) (a :: l).

Section Occurs.
  Context {A : Type}.
  Implicit Types s l : list A.

  Lemma occurs_refl l : occurs l l.
  Proof. induction l; [apply occurs_nil | now apply occurs_take]. Qed.

  Lemma occurs_app s s' l l' : occurs s l -> occurs s' l' -> occurs (s ++ s') (l ++ l').
  Proof.
    intros First Second. induction First as [l | |]; cbn; [| now apply occurs_skip | now apply occurs_take].
    induction l; [easy | now apply occurs_skip].
  Qed.

  Lemma occurs_left s l l' : occurs s l -> occurs s (l ++ l').
  Proof. intro. rewrite <- (app_nil_r s). auto using occurs_app, occurs_nil. Qed.

  Lemma occurs_right s l l' : occurs s l' -> occurs s (l ++ l').
  Proof. apply (occurs_app (s := [])), occurs_nil. Qed.

  Lemma occurs_members s l : occurs s l -> forall x, In x s -> In x l.
  Proof. induction 1; cbn; intuition. Qed.

  Lemma occurs_one x l : In x l -> occurs [x] l.
  Proof. intros (a & b & ->)%in_split. apply occurs_right, occurs_take, occurs_nil. Qed.

  Lemma occurs_trans s l l' : occurs s l -> occurs l l' -> occurs s l'.
  Proof.
    intros First Second. revert s First.
    induction Second; intros s' First; [| auto using occurs_skip |]; inversion First; auto using @occurs.
  Qed.

  Lemma occurs_rev s l : occurs s l -> occurs (rev s) (rev l).
  Proof. induction 1; cbn; auto using occurs_nil, occurs_left, occurs_app, occurs_refl. Qed.

  Lemma occurs_app_inv s l l' : occurs s (l ++ l') -> exists u v, s = u ++ v /\ occurs u l /\ occurs v l'.
  Proof.
    revert s. induction l as [| a l IH]; intros s Whole; [exists [], s; auto using occurs_nil |].
    inversion Whole as [| ? ? ? Rest | ? ? ? Rest]; subst; [exists [], []; auto using occurs_nil | |];
      destruct (IH _ Rest) as (u & v & -> & ? & ?); [exists u, v | exists (a :: u), v]; auto using @occurs.
  Qed.

  Lemma occurs_Forall s l : occurs s l -> Forall (fun x => In x l) s.
  Proof. intro. now apply Forall_forall, occurs_members. Qed.

  Lemma occurs_beside s a m m' b : occurs s (a ++ m ++ b) -> (forall x, In x s -> ~ In x m) -> occurs s (a ++ m' ++ b).
  Proof.
    intros (u & v & -> & U & ([| x u'] & v' & -> & M & V)%occurs_app_inv)%occurs_app_inv Outside.
    - auto using occurs_app, occurs_right.
    - destruct (Outside x); [apply in_elt | apply (occurs_members M); now left].
  Qed.
End Occurs.

Lemma occurs_flat_map {A B} (f : A -> list B) s l : occurs s l -> occurs (flat_map f s) (flat_map f l).
Proof. induction 1; cbn; auto using occurs_nil, occurs_right, occurs_app, occurs_refl. Qed.

Lemma occurs_map_inv {A B} (f : A -> B) l : forall s, occurs s (map f l) -> exists u, s = map f u /\ occurs u l.
Proof.
  induction l as [| a l IH]; intros s Whole; inversion Whole as [| ? ? ? Rest | ? ? ? Rest]; subst;
    try (exists []; split; [easy | apply occurs_nil]);
    destruct (IH _ Rest) as (u & -> & ?); [exists u | exists (a :: u)]; auto using @occurs.
Qed.

(** Tries every way in which a short pattern can be spread over the pieces of a list, and notes where each member is. *)
Ltac spread_pattern :=
  repeat match goal with
         | H : occurs (_ :: _) (_ ++ _) |- _ =>
             let u := fresh in let E := fresh in
             apply occurs_app_inv in H as (u & ? & E & ? & ?);
             repeat (destruct u as [| ? u]; cbn in E; [subst | try discriminate E; injection E as <- E])
         end.

Ltac note_members :=
  repeat match goal with H : occurs _ _ |- _ => apply occurs_Forall in H end;
  repeat match goal with H : Forall _ (_ :: _) |- _ => apply Forall_cons_iff in H as [? H] end.

Section Triples.
  Context {A : Type} (x y z : A).

  Lemma triple_app l l' : occurs [x; y; z] (l ++ l') -> occurs [x; y; z] l \/ occurs [x; y; z] l' \/ In x l /\ In z l'.
  Proof. intro. spread_pattern; auto; note_members; auto. Qed.

  Lemma triple_inside a m b : occurs [x; y; z] (a ++ m ++ b) -> ~ In x a -> ~ In z b -> In y m.
  Proof. intros. spread_pattern; note_members; easy. Qed.

  Lemma triple_around a m b :
    occurs [x; y; z] (a ++ m ++ b) -> ~ In y a -> ~ In y b -> ~ In x m -> ~ In z m -> In x a /\ In z b.
  Proof. intros. spread_pattern; note_members; easy. Qed.

  Lemma triple_intro a m b : In x a -> In y m -> In z b -> occurs [x; y; z] (a ++ m ++ b).
  Proof. intros. apply (occurs_app (s := [x])), (occurs_app (s := [y])); now apply occurs_one. Qed.
End Triples.

(** Two different members occur in the order A, B, A, B. *)
Definition alternates (l : list N) : Prop := exists x y, x <> y /\ occurs [x; y; x; y] l.

Lemma alternates_more s l : alternates s -> occurs s l -> alternates l.
Proof. intros (x & y & ? & ?) ?. exists x, y. eauto using occurs_trans. Qed.

Lemma alternates_rev l : alternates (rev l) -> alternates l.
Proof. intros (x & y & ? & Pattern%occurs_rev). rewrite rev_involutive in Pattern. exists y, x. auto. Qed.

Lemma alternates_rotate l l' : alternates (l ++ l') -> alternates (l' ++ l).
Proof.
  intros (x & y & ? & Pattern).
  spread_pattern;
    match goal with U : occurs _ l, V : occurs _ l' |- _ => pose proof (occurs_app V U) as Rotated end;
    cbn in Rotated; do 2 eexists; (split; [| exact Rotated]); auto.
Qed.

Lemma alternates_app l l' : alternates (l ++ l') -> (forall x, In x l -> ~ In x l') -> alternates l \/ alternates l'.
Proof.
  intros (x & y & ? & Pattern) Apart.
  spread_pattern; try solve [left; now exists x, y | right; now exists x, y]; note_members;
    solve [now destruct (Apart x) | now destruct (Apart y)].
Qed.

(** Members that are all equal and occur nowhere else take no part in an alternation. *)
Lemma alternates_block v a m b :
  alternates (a ++ m ++ b) -> (forall x, In x m -> x = v) -> ~ In v a -> ~ In v b -> alternates (a ++ b).
Proof.
  intros Whole Equal NotBefore NotAfter. apply alternates_rotate. apply alternates_rotate in Whole.
  rewrite <- app_assoc in Whole. apply alternates_app in Whole as [(x & y & Differ & Pattern) |]; [| easy |].
  - note_members. destruct Differ. now rewrite (Equal x), (Equal y).
  - intros x ->%Equal []%in_app_or; auto.
Qed.
