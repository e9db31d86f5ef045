(** Facts about lists without repetition that the standard library lacks. *)
From Coq Require Import List.
Import ListNotations.

Lemma distinct_app_iff {A} (l m : list A) : NoDup (l ++ m) <-> NoDup l /\ NoDup m /\ forall a, In a l -> ~ In a m.
Proof.
  induction l as [| a l IH]; simpl; [intuition constructor |]. rewrite !NoDup_cons_iff, IH, in_app_iff.
  split; [intros (? & ? & ? & ?); repeat split; try tauto; intros b [<- |]; auto | firstorder].
Qed.

Lemma distinct_map {A B} (f : A -> B) l : (forall a b, f a = f b -> a = b) -> NoDup l -> NoDup (map f l).
Proof. intro Injective. induction 1; constructor; [| easy]. now intros (b & ->%Injective & ?)%in_map_iff. Qed.

Lemma distinct_images {A B} (f : A -> B) l a b : NoDup (map f l) -> In a l -> In b l -> f a = f b -> a = b.
Proof.
  induction l as [| c l IH]; [easy |]. simpl. intros [New Distinct]%NoDup_cons_iff [-> | A'] [-> | B'] Same; auto;
    destruct New; [rewrite Same | rewrite <- Same]; now apply in_map.
Qed.

Lemma distinct_flat_map {A B} (f : A -> list B) l : NoDup l -> (forall a, NoDup (f a)) ->
  (forall a b x, In a l -> In b l -> In x (f a) -> In x (f b) -> b = a) -> NoDup (flat_map f l).
Proof.
  induction 1 as [| a l New _ IH]; intros Each Apart; [constructor |]. simpl in *.
  apply distinct_app_iff. repeat split; eauto.
  intros x ? (b & Later & ?)%in_flat_map. rewrite (Apart a b x) in Later; auto.
Qed.

Lemma distinct_part {A B} (f : A -> list B) l a : NoDup (flat_map f l) -> In a l -> NoDup (f a).
Proof. induction l as [| b l IH]; [easy |]. intros (? & ? & _)%distinct_app_iff [<- |]; auto. Qed.

Lemma in_one_part {A B} (f : A -> list B) l a b x :
  NoDup (flat_map f l) -> In a l -> In b l -> In x (f a) -> In x (f b) -> a = b.
Proof.
  induction l as [| c l IH]; [easy |]. intros (_ & ? & Apart)%distinct_app_iff [-> |] [-> |] ? ?; auto;
    destruct (Apart x); try apply in_flat_map; eauto.
Qed.
