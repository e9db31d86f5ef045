(** Sets of legs, as tries. An operation on two sets stops wherever one of them is empty, so its cost follows the
    smaller set. The legs that face up come first, and legs that face one way are in the order of their numbers. *)
From Coq Require Import NArith List Bool.
Require Import Derivations.
Import ListNotations.
Local Open Scope lazy_bool_scope.

Definition same_facing (f f' : facing) : bool := match f, f' with Up, Up | Down, Down => true | _, _ => false end.

Definition same_leg (l l' : leg) : bool :=
  N.eqb (leg_number l) (leg_number l') &&& N.eqb (owner l) (owner l') &&& N.eqb (anchor l) (anchor l') &&&
  same_facing (leg_facing l) (leg_facing l').

Definition listed (legs : list leg) (l : leg) : bool := existsb (same_leg l) legs.

(** Legs that share a key are kept in a list, so that nothing has to be assumed of their numbers. *)
Inductive leg_set := NoLegs | Branch (zero : leg_set) (here : list leg) (one : leg_set).

(** The length of a number in unary, and then its bits from the highest. This keeps the order of numbers. *)
Fixpoint spell (p rest : positive) : positive :=
  match p with xH => rest~0 | xO q => (spell q rest~0)~1 | xI q => (spell q rest~1)~1 end.

Definition leg_key (l : leg) : positive :=
  (match leg_facing l with Up => xO | Down => xI end) (spell (N.succ_pos (leg_number l)) 1).

Fixpoint legs_under (s : leg_set) (key : positive) : list leg :=
  match s, key with
  | NoLegs, _ => []
  | Branch _ here _, xH => here
  | Branch zero _ _, xO k => legs_under zero k
  | Branch _ _ one, xI k => legs_under one k
  end.

(** [member] is the same test, as a proposition. *)
Definition contains (s : leg_set) (l : leg) : bool := listed (legs_under s (leg_key l)) l.
Definition member (l : leg) (s : leg_set) : Prop := contains s l = true.

(** The set that holds one leg, under the given key. *)
Fixpoint path_to (key : positive) (l : leg) : leg_set :=
  match key with
  | xH => Branch NoLegs [l] NoLegs
  | xO k => Branch (path_to k l) [] NoLegs
  | xI k => Branch NoLegs [] (path_to k l)
  end.

Definition single (l : leg) : leg_set := path_to (leg_key l) l.

(** A branch that is dropped if it holds nothing. *)
Definition branch (zero : leg_set) (here : list leg) (one : leg_set) : leg_set :=
  match zero, here, one with NoLegs, [], NoLegs => NoLegs | _, _, _ => Branch zero here one end.

(** Union. *)
Fixpoint either (s t : leg_set) : leg_set :=
  match s, t with
  | NoLegs, _ => t
  | _, NoLegs => s
  | Branch a h b, Branch a' h' b' => Branch (either a a') (h ++ filter (fun l => negb (listed h l)) h') (either b b')
  end.

(** Intersection. *)
Fixpoint both (s t : leg_set) : leg_set :=
  match s, t with
  | Branch a h b, Branch a' h' b' => branch (both a a') (filter (listed h') h) (both b b')
  | _, _ => NoLegs
  end.

(** Difference. *)
Fixpoint without (s t : leg_set) : leg_set :=
  match s, t with
  | Branch a h b, Branch a' h' b' => branch (without a a') (filter (fun l => negb (listed h' l)) h) (without b b')
  | _, _ => s
  end.

Definition either_of (sets : list leg_set) : leg_set := fold_right either NoLegs sets.
Definition set_of_legs (legs : list leg) : leg_set := either_of (map single legs).

(** Every leg in the trie, in front of [later]. *)
Fixpoint stored (s : leg_set) (later : list leg) : list leg :=
  match s with NoLegs => later | Branch a h b => stored a (h ++ stored b later) end.

Definition members_of (s : leg_set) : list leg := filter (contains s) (stored s []).

(** The legs under the smallest key. *)
Fixpoint first_stored (s : leg_set) : list leg :=
  match s with
  | NoLegs => []
  | Branch NoLegs [] one => first_stored one
  | Branch NoLegs here _ => here
  | Branch zero _ _ => first_stored zero
  end.

(** The smallest member that faces up and the smallest that faces down, as far as they exist. *)
Definition smallest_members (s : leg_set) : list leg :=
  match s with NoLegs => [] | Branch up _ down => filter (contains s) (first_stored up ++ first_stored down) end.

Lemma same_facing_spec f f' : reflect (f = f') (same_facing f f').
Proof. destruct f, f'; now constructor. Qed.

Lemma same_leg_spec l l' : same_leg l l' = true <-> l = l'.
Proof.
  destruct l as [n v u f], l' as [n' v' u' f']. unfold same_leg. cbn.
  destruct (N.eqb_spec n n'), (N.eqb_spec v v'), (N.eqb_spec u u'), (same_facing_spec f f'); split; congruence.
Qed.

Lemma listed_spec legs l : listed legs l = true <-> In l legs.
Proof.
  unfold listed. rewrite existsb_exists. setoid_rewrite same_leg_spec. split; [now intros (? & ? & ->) | eauto].
Qed.

Lemma member_under l s : member l s <-> In l (legs_under s (leg_key l)).
Proof. apply listed_spec. Qed.

Lemma member_nothing l : ~ member l NoLegs.
Proof. now rewrite member_under. Qed.

Lemma member_single l l' : member l (single l') <-> l = l'.
Proof.
  rewrite member_under. unfold single. split.
  - generalize (leg_key l). induction (leg_key l'); intros []; cbn; intuition eauto.
  - intros ->. induction (leg_key l'); cbn; auto.
Qed.

Lemma under_branch a h b k : legs_under (branch a h b) k = legs_under (Branch a h b) k.
Proof. now destruct a, h, b, k. Qed.

Lemma member_either l s t : member l (either s t) <-> member l s \/ member l t.
Proof.
  rewrite !member_under. generalize (leg_key l). revert t.
  induction s as [| a IHa h b IHb]; intros [| a' h' b'] k; try (cbn; tauto).
  destruct k; cbn; auto. rewrite in_app_iff, filter_In, <- (listed_spec h). destruct (listed h l); intuition.
Qed.

Lemma member_both l s t : member l (both s t) <-> member l s /\ member l t.
Proof.
  rewrite !member_under. generalize (leg_key l). revert t.
  induction s as [| a IHa h b IHb]; intros [| a' h' b'] k; try (cbn; tauto).
  cbn [both]. rewrite under_branch. destruct k; cbn; auto. now rewrite filter_In, listed_spec.
Qed.

Lemma member_without l s t : member l (without s t) <-> member l s /\ ~ member l t.
Proof.
  rewrite !member_under. generalize (leg_key l). revert t.
  induction s as [| a IHa h b IHb]; intros [| a' h' b'] k; try (cbn; tauto).
  cbn [without]. rewrite under_branch. destruct k; cbn; auto.
  now rewrite filter_In, negb_true_iff, <- not_true_iff_false, listed_spec.
Qed.

Lemma member_either_of {A} (set : A -> leg_set) l items :
  member l (either_of (map set items)) <-> exists a, In a items /\ member l (set a).
Proof.
  rewrite <- Exists_exists. induction items as [| a items IH]; cbn [map either_of fold_right].
  - rewrite Exists_nil. split; [apply member_nothing | easy].
  - now rewrite member_either, Exists_cons, <- IH.
Qed.

Lemma member_set_of_legs l legs : member l (set_of_legs legs) <-> In l legs.
Proof.
  unfold set_of_legs. rewrite member_either_of. setoid_rewrite member_single. split; [now intros (? & ? & ->) | eauto].
Qed.

Lemma in_stored l s : forall later, In l later \/ (exists k, In l (legs_under s k)) -> In l (stored s later).
Proof.
  induction s as [| a IHa h b IHb]; cbn [stored]; intros later Found; [now destruct Found as [| []] |].
  apply IHa. rewrite in_app_iff. destruct Found as [| [[k | k |] ?]]; eauto 7.
Qed.

Lemma in_members_of l s : In l (members_of s) <-> member l s.
Proof.
  unfold members_of. rewrite filter_In. split; [easy |]. split; [| easy].
  apply in_stored. right. exists (leg_key l). now apply member_under.
Qed.

Lemma smallest_is_member l s : In l (smallest_members s) -> member l s.
Proof. destruct s; [easy |]. now intros [_ ?]%filter_In. Qed.

Global Opaque contains.
